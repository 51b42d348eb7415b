#pragma once

#include <QStyledItemDelegate>

namespace rackpanel::ui {

class CrosspointGrid;
struct Crosspoint;
struct Theme;

/// The shape that stands for a state. In a box too small for hatching, a lock has one too.
void paintMark(QPainter &painter, const QRect &box, const Crosspoint &point, const Theme &theme,
               const QFont &font);

/// Gives each state of a crosspoint its own shape, so that none rests on colour.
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
