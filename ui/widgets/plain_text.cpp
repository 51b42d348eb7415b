#include "ui/widgets/plain_text.h"

#include "core/text.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace rackpanel::ui {

QString toolTipText(const QString &text)
{
    const QString spacing = text.size() > 70 ? "pre-wrap" : "pre";
    return text.isEmpty()
               ? text
               : "<p style='white-space:" + spacing + "'>" + text.toHtmlEscaped() + "</p>";
}

QString menuText(const QString &text)
{
    return printable(text).replace('&', "&&");
}

void paintElided(QPainter &painter, const QRect &rect, const QString &text, const QFont &font,
                 const QColor &colour, Qt::Alignment alignment)
{
    painter.setFont(font);
    painter.setPen(colour);
    painter.drawText(
        rect, static_cast<int>(alignment | Qt::AlignVCenter | Qt::AlignAbsolute),
        QFontMetrics(font).elidedText(printable(text.left(500)), Qt::ElideRight, rect.width()));
}

PlainLabel::PlainLabel(const QString &text, QColor Theme::*colour, Overflow overflow)
    : m_colour(colour)
{
    setTextFormat(Qt::PlainText);
    setWordWrap(overflow == Overflow::Wrap);
    setText(text);
}

void PlainLabel::setColour(QColor Theme::*colour)
{
    if (std::exchange(m_colour, colour) != colour)
        update();
}

void PlainLabel::showText(const QString &text)
{
    setText(text);
    setVisible(!text.isEmpty());
}

QSize PlainLabel::minimumSizeHint() const
{
    const QSize hint = QLabel::minimumSizeHint();
    return {std::min(hint.width(), 40), hint.height()};
}

bool PlainLabel::event(QEvent *event)
{
    if (event->type() != QEvent::ToolTip || wordWrap() || sizeHint().width() <= width())
        return QLabel::event(event);
    QToolTip::showText(static_cast<QHelpEvent *>(event)->globalPos(), toolTipText(text()), this);
    return true;
}

void PlainLabel::paintEvent(QPaintEvent *)
{
    QPainter painter(this);
    const QColor colour = Theme(palette()).*m_colour;
    if (wordWrap()) {
        painter.setPen(colour);
        painter.drawText(contentsRect(), static_cast<int>(alignment()) | Qt::TextWordWrap, text());
    } else {
        // One more pixel, since a width that was rounded down would cost the last letters.
        paintElided(painter, contentsRect().adjusted(0, 0, 1, 0), text(), font(), colour,
                    alignment() & Qt::AlignHorizontal_Mask);
    }
}

} // namespace rackpanel::ui
