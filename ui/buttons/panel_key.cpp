#include "ui/buttons/panel_key.h"

#include "ui/grid/crosspoint_delegate.h"
#include "ui/widgets/plain_text.h"

#include <QKeyEvent>
#include <QPainter>

namespace rackpanel::ui {

QFont keyFont(const QFont &usual, QSize key)
{
    return scaled(usual, std::clamp(std::min(key.width() / 125.0, key.height() / 85.0), 1.0, 1.7));
}

void paintKey(QPainter &painter, const QRect &rect, const KeyFace &face, const QPalette &palette,
              const QFont &font, bool down, bool focused)
{
    using enum Crosspoint::State;
    const Theme theme(palette);
    const Crosspoint &point = face.point;
    const bool lit = point.state == Confirmed;
    QColor fill = lit           ? theme.live
                  : face.picked ? blend(theme.surface, theme.accent, 0.3F)
                                : theme.cell;
    QPen border = face.picked ? QPen(theme.accent, 3) : QPen(theme.line);
    if (!lit && (point.staged || point.state == Failed))
        fill = blend(theme.surface, point.staged ? theme.staged : theme.failed, 0.18F);
    else if (point.state == Partial)
        fill = blend(theme.surface, theme.live, 0.3F);
    if (point.staged && !face.picked)
        border = QPen(theme.staged, 3);
    else if (point.state == Pending && !face.picked)
        border = QPen(theme.live, 2, Qt::DashLine);
    painter.save();
    paintCard(painter, rect, down ? blend(fill, theme.accent, 0.35F) : fill, border);
    if (focused)
        paintCard(painter, rect.adjusted(4, 4, -4, -4), Qt::transparent,
                  QPen(lit ? theme.onFill : theme.text, 2));

    const QColor ink = lit        ? theme.onFill
                       : face.dim ? blend(theme.cell, theme.text, 0.5F)
                                  : theme.text;
    const QColor faint = lit ? theme.onFill : theme.muted;
    const QFont small = scaled(font, 0.88);
    const int line = QFontMetrics(small).height();
    const QRect inside = rect.adjusted(6, 5, -6, -5);
    paintElided(painter, {inside.topLeft(), QSize(inside.width(), line)}, face.number,
                scaled(font, 0.88, QFont::Bold), faint);
    paintLines(painter, inside.adjusted(-2, line, 2, face.note.isEmpty() ? -line / 2 : -line),
               face.label, scaled(font, 1, QFont::Bold), ink, Qt::AlignCenter);
    paintElided(painter, {inside.left(), inside.bottom() - line, inside.width(), line}, face.note,
                small, faint, Qt::AlignHCenter);
    if (point != Crosspoint())
        paintMark(painter, {inside.right() - 20, inside.top() - 2, 22, 22}, point, theme, font,
                  true);
    if (face.hasSignal)
        paintSignal(painter, QPointF(inside.left() + 5, inside.bottom() - 5), *face.hasSignal,
                    *face.hasSignal && !lit ? theme.live : faint);
    painter.restore();
}

PanelKey::PanelKey(const QString &name)
{
    setObjectName(name);
    // Take no focus on a click, so that a stray Space cannot press the key again.
    setFocusPolicy(Qt::TabFocus);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumSize(40, 40);
}

void PanelKey::setFace(const KeyFace &face, const QString &spoken, const QString &tip)
{
    setAccessibleName(spoken);
    setToolTip(toolTipText(tip));
    if (std::exchange(m_face, face) != face)
        update();
}

void PanelKey::paintEvent(QPaintEvent *)
{
    QPainter painter(this);
    paintKey(painter, rect(), m_face, palette(), font(), isDown(), hasFocus());
}

void PanelKey::keyPressEvent(QKeyEvent *event)
{
    const int key = event->key();
    if (key == Qt::Key_Left || key == Qt::Key_Right || key == Qt::Key_Up || key == Qt::Key_Down)
        event->ignore();
    else
        QAbstractButton::keyPressEvent(event);
}

void PanelKey::mouseDoubleClickEvent(QMouseEvent *)
{
    // Ignore the second click, which would unstage what the first one staged.
}

} // namespace rackpanel::ui
