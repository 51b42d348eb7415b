#pragma once

#include "ui/style/theme.h"

#include <QLabel>

/// Qt interprets markup in labels, tooltips and menus. Pass all user text through these helpers.
namespace rackpanel::ui {

/// Wraps long lines. It does not escape markup, since FlatStyle makes all tooltips plain text.
QString toolTipText(const QString &text);
/// Escapes text for a menu item or button.
QString menuText(const QString &text);
/// Use Qt::ElideMiddle for labels, since those that start alike tend to differ at the end.
void paintElided(QPainter &painter, const QRect &rect, const QString &text, const QFont &font,
                 const QColor &colour, Qt::Alignment alignment = Qt::AlignLeft,
                 Qt::TextElideMode elide = Qt::ElideRight);
/// Wraps the text into as many lines as fit, and shortens the last.
void paintLines(QPainter &painter, const QRect &rect, const QString &text, const QFont &font,
                const QColor &colour, Qt::Alignment alignment = Qt::AlignLeft | Qt::AlignVCenter);

/// A label in one of the theme's colours, which wraps its text or else shortens it.
class PlainLabel : public QLabel
{
    Q_OBJECT

public:
    enum class Overflow {
        Wrap,
        Elide,
        TwoLines, ///< its size does not depend on its text
    };

    explicit PlainLabel(const QString &text = {}, QColor Theme::*colour = &Theme::text,
                        Overflow overflow = Overflow::Wrap);

    void setColour(QColor Theme::*colour);
    /// Hides the label while the text is empty.
    void showText(const QString &text);
    QSize sizeHint() const override;
    QSize minimumSizeHint() const override;

protected:
    bool event(QEvent *event) override;
    void paintEvent(QPaintEvent *event) override;

private:
    QColor Theme::*m_colour;
    Overflow m_overflow;
};

} // namespace rackpanel::ui
