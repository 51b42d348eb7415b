#pragma once

#include <QStyledItemDelegate>

namespace rackpanel::ui {

class CrosspointGrid;
struct Crosspoint;
struct Theme;

/// Paints the symbol for a crosspoint's state, or a padlock where the box is too small to hatch.
void paintMark(QPainter &painter, const QRect &box, const Crosspoint &point, const Theme &theme,
               const QFont &font);

/// Gives each state of a crosspoint its own shape, so that none relies on colour alone.
class CrosspointDelegate : public QStyledItemDelegate
{
    Q_OBJECT

public:
    explicit CrosspointDelegate(CrosspointGrid &grid);

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override;

private:
    CrosspointGrid &m_grid;
};

} // namespace rackpanel::ui
