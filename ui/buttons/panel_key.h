#pragma once

#include "ui/grid/crosspoint_model.h"

#include <QAbstractButton>

namespace rackpanel::ui {

/// What a large key shows. It uses the same marks and colours as the grid.
struct KeyFace
{
    /// Small text in the corner.
    QString number;
    QString label;
    /// Small text at the bottom.
    QString note;
    Crosspoint point;
    bool picked = false;
    /// Set if a press would do nothing.
    bool dim = false;
    /// For an input, if that is known.
    std::optional<bool> hasSignal;

    bool operator==(const KeyFace &) const = default;
};

/// Scales the font with the key's size, for large displays.
QFont keyFont(const QFont &usual, QSize key);
void paintKey(QPainter &painter, const QRect &rect, const KeyFace &face, const QPalette &palette,
              const QFont &font, bool down, bool focused);

/// A key as on a router's hardware panel. It is never disabled, since that would pass the focus on.
class PanelKey : public QAbstractButton
{
    Q_OBJECT

public:
    explicit PanelKey(const QString &name);

    void setFace(const KeyFace &face, const QString &spoken, const QString &tip);

protected:
    void paintEvent(QPaintEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;
    void mouseDoubleClickEvent(QMouseEvent *event) override;

private:
    KeyFace m_face;
};

} // namespace rackpanel::ui
