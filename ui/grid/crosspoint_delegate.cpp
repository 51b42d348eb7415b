#include "ui/grid/crosspoint_delegate.h"

#include "ui/grid/crosspoint_grid.h"
#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

#include <QPainter>

namespace rackpanel::ui {
namespace {

void paintDot(QPainter &painter, QPointF centre, qreal radius, const QColor &colour)
{
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.drawEllipse(centre, radius, radius);
}

void paintRing(QPainter &painter, QPointF centre, qreal radius, const QPen &pen)
{
    painter.setPen(pen);
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(centre, radius, radius);
}

} // namespace

void paintSignal(QPainter &painter, QPointF centre, bool isPresent, const QColor &colour)
{
    painter.setRenderHint(QPainter::Antialiasing);
    if (isPresent)
        paintDot(painter, centre, 3.5, colour);
    else
        paintRing(painter, centre, 3, QPen(colour, 1));
}

void paintMark(QPainter &painter, const QRect &box, const Crosspoint &point, const Theme &theme,
               const QFont &font, bool marksLock)
{
    using enum Crosspoint::State;
    const QPointF middle = QRectF(box).center();
    const QPoint centre = middle.toPoint();
    const QColor faint = blend(theme.cell, theme.text, 0.35F);
    const int iconSize = std::min({22, box.width(), box.height()});
    const qreal ring = std::min(9.5, iconSize / 2.0 - 1.5);
    if (point.state == Confirmed) {
        paintIcon(painter, point.locked ? "lock" : "check", centre, iconSize - 2, theme.onFill);
    } else if (point.staged) {
        paintIcon(painter, "stage", centre, iconSize, theme.staged);
    } else if (point.state == Partial) {
        if (point.previewed)
            paintRing(painter, middle, ring, QPen(theme.accent, 2, Qt::DotLine));
        paintElided(painter, box, toText(point.levels).remove(' '), scaled(font, 0.9, QFont::Bold),
                    theme.text, Qt::AlignHCenter);
    } else if (point.state == Pending) {
        paintIcon(painter, "more", centre, iconSize, theme.live);
    } else if (point.state == Failed) {
        paintIcon(painter, "close", centre, iconSize, theme.failed);
    } else if (point.previewed) {
        paintRing(painter, middle, ring, QPen(theme.accent, 2, Qt::DotLine));
        paintDot(painter, middle, 3, theme.accent);
    } else if (point.state == Idle && point.locked && marksLock) {
        paintIcon(painter, "lock", centre, 16, theme.muted);
    } else if (point.state == Idle) {
        paintDot(painter, middle, 1.8, faint);
    } else {
        if (point.state == LastKnown)
            paintRing(painter, middle, ring, QPen(theme.muted, 1.5));
        paintElided(painter, box, "?", font, point.state == LastKnown ? theme.text : faint,
                    Qt::AlignHCenter);
    }
}

void paintCrosspoint(QPainter &painter, const QRect &box, const Crosspoint &point,
                     const Theme &theme, const QFont &font, const CellLook &look)
{
    QColor fill = blend(look.isAllRow ? theme.surface : theme.cell, theme.accent, look.light);
    QPen border = look.isAllRow ? QPen(theme.line) : Qt::NoPen;
    if (point.state == Crosspoint::State::Confirmed)
        fill = look.isOff ? theme.muted : theme.live;
    else if (point.staged || point.state == Crosspoint::State::Failed)
        fill = blend(theme.surface, point.staged ? theme.staged : theme.failed, 0.18F);
    else if (point.state == Crosspoint::State::Partial)
        fill = blend(theme.surface, theme.live, 0.3F);
    if (point.staged)
        border = QPen(theme.staged, point.state == Crosspoint::State::Confirmed ? 4 : 2);
    else if (point.state == Crosspoint::State::Pending)
        border = QPen(theme.live, 1.5, Qt::DashLine);

    // Rounding the corners of thousands of cells would make scrolling slow.
    if (look.isSquare && border.style() == Qt::NoPen)
        painter.fillRect(box, fill);
    else
        paintCard(painter, box, fill, border);
    painter.setRenderHint(QPainter::Antialiasing);
    if (point.locked && point.state != Crosspoint::State::Confirmed) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(QBrush(theme.line, Qt::BDiagPattern));
        painter.drawRoundedRect(box, 6, 6);
    }
    if (look.isAllRow)
        paintElided(painter, box, CrosspointDelegate::tr("All"), scaled(font, 0.85), theme.muted,
                    Qt::AlignHCenter);
    else
        paintMark(painter, box, point, theme, font);
    if (point.staged && point.state == Crosspoint::State::Confirmed)
        paintIcon(painter, "stage", box.topRight() + QPoint(-10, 11), 10, theme.onFill);
}

CrosspointDelegate::CrosspointDelegate(CrosspointGrid &grid)
    : QStyledItemDelegate(&grid), m_grid(grid)
{
}

void CrosspointDelegate::paint(QPainter *painter, const QStyleOptionViewItem &option,
                               const QModelIndex &index) const
{
    const CrosspointModel &model = m_grid.crosspoints();
    const Crosspoint point = model.crosspoint(index);
    const Theme theme(option.palette);
    const QModelIndex hovered = m_grid.hovered();
    const bool isAllRow = model.outputAt(index.row()) == CrosspointModel::allOutputs;
    const QRect box = m_grid.isDense() ? option.rect.adjusted(1, 1, -1, -1)
                                       : option.rect.adjusted(2, isAllRow ? 6 : 2, -2, -2);

    const bool isInLine = index.row() == hovered.row() || index.column() == hovered.column();
    const float inLineLight = m_grid.isLarge() ? 0.2F : 0.13F;
    const float light = index == hovered ? inLineLight + 0.17F : isInLine ? inLineLight : 0.0F;
    painter->save();
    paintCrosspoint(*painter, box, point, theme, option.font,
                    {.isAllRow = isAllRow,
                     .isOff = model.inputAt(index.column()) == offInput,
                     .isSquare = m_grid.isLarge(),
                     .light = light});
    if (option.state.testFlag(QStyle::State_HasFocus) && m_grid.showsFocus())
        paintCard(*painter, QRectF(box).adjusted(-2, -2, 2, 2), Qt::transparent,
                  QPen(theme.text, 2));
    painter->restore();
}

} // namespace rackpanel::ui
