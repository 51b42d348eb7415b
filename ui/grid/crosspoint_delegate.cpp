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

void paintRing(QPainter &painter, QPointF centre, const QPen &pen)
{
    painter.setPen(pen);
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(centre, 9.5, 9.5);
}

} // namespace

void paintMark(QPainter &painter, const QRect &box, const Crosspoint &point, const Theme &theme,
               const QFont &font)
{
    using enum Crosspoint::State;
    const QPointF middle = QRectF(box).center();
    const QPoint centre = middle.toPoint();
    const QColor faint = blend(theme.cell, theme.text, 0.35F);
    if (point.state == Confirmed) {
        paintIcon(painter, point.locked ? "lock" : "check", centre, 20, theme.onFill);
    } else if (point.staged) {
        paintIcon(painter, "stage", centre, 22, theme.staged);
    } else if (point.state == Partial) {
        if (point.previewed)
            paintRing(painter, middle, QPen(theme.accent, 2, Qt::DotLine));
        paintElided(painter, box, toText(point.levels).remove(' '), scaled(font, 0.9, QFont::Bold),
                    theme.text, Qt::AlignHCenter);
    } else if (point.state == Pending) {
        paintIcon(painter, "more", centre, 22, theme.live);
    } else if (point.state == Failed) {
        paintIcon(painter, "close", centre, 22, theme.failed);
    } else if (point.previewed) {
        paintRing(painter, middle, QPen(theme.accent, 2, Qt::DotLine));
        paintDot(painter, middle, 3, theme.accent);
    } else if (point.state == Idle && point.locked && box.height() < 24) {
        paintIcon(painter, "lock", centre, 16, theme.muted);
    } else if (point.state == Idle) {
        paintDot(painter, middle, 1.8, faint);
    } else {
        if (point.state == LastKnown)
            paintRing(painter, middle, QPen(theme.muted, 1.5));
        paintElided(painter, box, "?", font, point.state == LastKnown ? theme.text : faint,
                    Qt::AlignHCenter);
    }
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
    const QRect box = option.rect.adjusted(2, isAllRow ? 6 : 2, -2, -2);

    const float light = index == hovered                                                     ? 0.3F
                        : index.row() == hovered.row() || index.column() == hovered.column() ? 0.13F
                                                                                             : 0.0F;
    QColor fill = blend(isAllRow ? theme.surface : theme.cell, theme.accent, light);
    QPen border = isAllRow ? QPen(theme.line) : Qt::NoPen;
    if (point.state == Crosspoint::State::Confirmed)
        fill = model.inputAt(index.column()) == offInput ? theme.muted : theme.live;
    else if (point.staged || point.state == Crosspoint::State::Failed)
        fill = blend(theme.surface, point.staged ? theme.staged : theme.failed, 0.18F);
    else if (point.state == Crosspoint::State::Partial)
        fill = blend(theme.surface, theme.live, 0.3F);
    if (point.staged)
        border = QPen(theme.staged, point.state == Crosspoint::State::Confirmed ? 4 : 2);
    else if (point.state == Crosspoint::State::Pending)
        border = QPen(theme.live, 1.5, Qt::DashLine);

    painter->save();
    paintCard(*painter, box, fill, border);
    if (point.locked && point.state != Crosspoint::State::Confirmed) {
        painter->setPen(Qt::NoPen);
        painter->setBrush(QBrush(theme.line, Qt::BDiagPattern));
        painter->drawRoundedRect(box, 6, 6);
    }
    if (isAllRow)
        paintElided(*painter, box, tr("All"), scaled(option.font, 0.85), theme.muted,
                    Qt::AlignHCenter);
    else
        paintMark(*painter, box, point, theme, option.font);
    if (point.staged && point.state == Crosspoint::State::Confirmed)
        paintIcon(*painter, "stage", box.topRight() + QPoint(-10, 11), 10, theme.onFill);
    if (option.state.testFlag(QStyle::State_HasFocus) && m_grid.showsFocus())
        paintCard(*painter, QRectF(box).adjusted(-2, -2, 2, 2), Qt::transparent,
                  QPen(theme.text, 2));
    painter->restore();
}

} // namespace rackpanel::ui
