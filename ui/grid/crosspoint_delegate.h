#pragma once

#include <QStyledItemDelegate>

namespace rackpanel::ui {

class CrosspointGrid;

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
