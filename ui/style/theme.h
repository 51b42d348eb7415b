#pragma once

#include <QFont>
#include <QPalette>
#include <QPen>

namespace rackpanel::ui {

enum class Appearance { System, Light, Dark };
void setAppearance(Appearance appearance);

/// The colours that carry a meaning, fitted to a light or dark palette.
struct Theme
{
    explicit Theme(const QPalette &palette);

    QColor text;
    QColor muted;
    QColor surface;
    QColor cell;
    QColor line;
    QColor accent;
    QColor live;
    QColor staged;
    QColor failed;
    /// For marks and text on a fill of `live`, `staged` or `muted`.
    QColor onFill;
};

/// Mixes `tint` into `base`. `share` runs from 0 (all `base`) to 1 (all `tint`).
QColor blend(const QColor &base, const QColor &tint, float share);
QFont scaled(QFont font, double factor, QFont::Weight weight = QFont::Normal);
void paintCard(QPainter &painter, const QRectF &rect, const QColor &fill,
               const QPen &border = Qt::NoPen);

} // namespace rackpanel::ui
