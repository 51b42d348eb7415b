#include "ui/style/theme.h"

#include "ui/style/flat_style.h"

#include <QApplication>
#include <QPainter>
#include <QStyle>
#include <QToolTip>

namespace rackpanel::ui {
namespace {

QPalette ownPalette(bool dark)
{
    const QColor window(dark ? "#1e2227" : "#eef0f3");
    const QColor base(dark ? "#282d34" : "#ffffff");
    const QColor text(dark ? "#e4e7eb" : "#1c2128");
    QPalette palette(QColor(dark ? "#39404a" : "#fbfcfd"), window);
    palette.setColor(QPalette::Base, base);
    palette.setColor(QPalette::AlternateBase, blend(base, text, 0.04F));
    palette.setColor(QPalette::ToolTipBase, base);
    palette.setColor(QPalette::Highlight, QColor(dark ? "#3b74c4" : "#2468c8"));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::PlaceholderText, blend(base, text, 0.55F));
    for (const auto role :
         {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, blend(window, text, 0.45F));
    }
    return palette;
}

/// Windows greys a selection that has no focus, and a selected icon would vanish on that.
QPalette withOneHighlight(QPalette palette)
{
    for (const QPalette::ColorRole role : {QPalette::Highlight, QPalette::HighlightedText})
        palette.setColor(QPalette::Inactive, role, palette.color(QPalette::Active, role));
    return palette;
}

} // namespace

void setAppearance(Appearance appearance)
{
    static const QPalette system = withOneHighlight(QApplication::palette());
    if (!qobject_cast<FlatStyle *>(QApplication::style()))
        QApplication::setStyle(new FlatStyle);
    QApplication::setPalette(
        appearance == Appearance::System ? system : ownPalette(appearance == Appearance::Dark));
    QToolTip::setPalette(QApplication::palette());
}

Theme::Theme(const QPalette &palette)
    : text(palette.color(QPalette::Active, QPalette::Text)),
      surface(palette.color(QPalette::Active, QPalette::Base))
{
    const bool dark = surface.lightness() < 128;
    muted = blend(surface, text, 0.66F);
    cell = blend(surface, text, dark ? 0.07F : 0.055F);
    line = blend(surface, text, 0.17F);
    accent = QColor::fromRgb(dark ? 0x74AEFF : 0x2468C8);
    live = QColor::fromRgb(dark ? 0x46C780 : 0x17814A);
    staged = QColor::fromRgb(dark ? 0xFFB52E : 0xA85F00);
    failed = QColor::fromRgb(dark ? 0xFF8078 : 0xC42B24);
    onFill = QColor::fromRgb(dark ? 0x12161A : 0xFFFFFF);
}

QColor blend(const QColor &base, const QColor &tint, float share)
{
    return QColor::fromRgbF(std::lerp(base.redF(), tint.redF(), share),
                            std::lerp(base.greenF(), tint.greenF(), share),
                            std::lerp(base.blueF(), tint.blueF(), share));
}

QFont scaled(QFont font, double factor, QFont::Weight weight)
{
    font.setPointSizeF(QFontInfo(font).pointSizeF() * factor);
    font.setWeight(weight);
    return font;
}

void paintCard(QPainter &painter, const QRectF &rect, const QColor &fill, const QPen &border)
{
    const qreal inset = border.style() == Qt::NoPen ? 0 : border.widthF() / 2;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(border);
    painter.setBrush(fill);
    painter.drawRoundedRect(rect.adjusted(inset, inset, -inset, -inset), 6, 6);
}

} // namespace rackpanel::ui
