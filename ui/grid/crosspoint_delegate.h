#pragma once

#include <QStyledItemDelegate>

namespace rackpanel::ui {

class CrosspointGrid;
struct Crosspoint;
struct Theme;

/// Paints the symbol for a crosspoint's state. `marksLock` is for a box that is not hatched if
/// locked.
void paintMark(QPainter &painter, const QRect &box, const Crosspoint &point, const Theme &theme,
               const QFont &font, bool marksLock = false);

struct CellLook
{
    bool isAllRow = false;
    bool isOff = false;
    bool isSquare = false;
    /// How strongly the pointer lights it, from 0 to 1.
    float light = 0;
};

/// Paints a whole cell: its fill, its border and its mark.
void paintCrosspoint(QPainter &painter, const QRect &box, const Crosspoint &point,
                     const Theme &theme, const QFont &font, const CellLook &look = {});

/// A dot for an input that has a signal, and a ring for one that has none.
void paintSignal(QPainter &painter, QPointF centre, bool isPresent, const QColor &colour);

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
