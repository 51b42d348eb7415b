#include "ui/widgets/plain_text.h"

#include "core/base/text.h"

#include <QHelpEvent>
#include <QPainter>
#include <QRegularExpression>
#include <QTextLayout>
#include <QToolTip>

namespace rackpanel::ui {

QString toolTipText(const QString &text)
{
    static const QRegularExpression longLine(R"((?=.{81})(.{40,80}) )");
    return text.left(2000).replace(longLine, "\\1\n");
}

QString menuText(const QString &text)
{
    return printable(text).replace('&', "&&");
}

void paintElided(QPainter &painter, const QRect &rect, const QString &text, const QFont &font,
                 const QColor &colour, Qt::Alignment alignment, Qt::TextElideMode elide)
{
    const QString shown = printable(text.left(500));
    QFont used = font;
    // Narrower letters are easier to read than a shortened word.
    if (QFontMetricsF(font).horizontalAdvance(shown) > rect.width())
        used.setStretch(QFont::Condensed);
    painter.setFont(used);
    painter.setPen(colour);
    painter.drawText(rect, static_cast<int>(alignment | Qt::AlignVCenter | Qt::AlignAbsolute),
                     QFontMetrics(used).elidedText(shown, elide, rect.width()));
}

void paintLines(QPainter &painter, const QRect &rect, const QString &text, const QFont &font,
                const QColor &colour, Qt::Alignment alignment)
{
    const QString shown = printable(text.left(1000).replace('\n', "  "));
    const int lineHeight = QFontMetrics(font).height();
    const qsizetype most = std::max(1, rect.height() / lineHeight);
    QTextLayout layout(shown, font);
    QStringList lines;
    layout.beginLayout();
    // A word that is too wide is shortened and not broken, so that each line can be read.
    for (QTextLine line = layout.createLine(); line.isValid() && lines.size() < most;
         line = layout.createLine()) {
        line.setLineWidth(rect.width());
        lines << shown.mid(line.textStart(), lines.size() + 1 == most ? -1 : line.textLength())
                     .trimmed();
    }
    layout.endLayout();
    const int spare = rect.height() - static_cast<int>(lines.size()) * lineHeight;
    QRect place(rect.x(), rect.y() + (alignment.testFlag(Qt::AlignBottom) ? spare : spare / 2),
                rect.width(), lineHeight);
    for (const QString &line : std::as_const(lines)) {
        paintElided(painter, place, line, font, colour, alignment & Qt::AlignHorizontal_Mask);
        place.translate(0, lineHeight);
    }
}

PlainLabel::PlainLabel(const QString &text, QColor Theme::*colour, Overflow overflow)
    : m_colour(colour), m_overflow(overflow)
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

QSize PlainLabel::sizeHint() const
{
    return m_overflow == Overflow::TwoLines ? QSize(0, 2 * fontMetrics().height())
                                            : QLabel::sizeHint();
}

QSize PlainLabel::minimumSizeHint() const
{
    const QSize hint = m_overflow == Overflow::TwoLines ? sizeHint() : QLabel::minimumSizeHint();
    return {std::min(hint.width(), 40), hint.height()};
}

bool PlainLabel::event(QEvent *event)
{
    if (event->type() != QEvent::ToolTip || wordWrap() || QLabel::sizeHint().width() <= width())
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
    } else if (m_overflow == Overflow::TwoLines) {
        paintLines(painter, contentsRect(), text(), font(), colour, alignment());
    } else {
        // One more pixel, since a width that was rounded down would cost the last letters.
        paintElided(painter, contentsRect().adjusted(0, 0, 1, 0), text(), font(), colour,
                    alignment() & Qt::AlignHorizontal_Mask);
    }
}

} // namespace rackpanel::ui
