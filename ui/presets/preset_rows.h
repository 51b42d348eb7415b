#pragma once

#include "ui/presets/preset_list.h"

#include <optional>

namespace rackpanel::ui {

/// The presets as rows. With the mouse, a preset or a group's heading can be dragged to a new
/// place.
///
/// Qt's own dragging is not used: it runs an event loop in which the rack could close, and it
/// cannot drag a row that cannot be selected.
class PresetRows : public PresetList
{
    Q_OBJECT

public:
    explicit PresetRows(WindowController &controller);

    /// Moves the selected preset past the row above (-1) or below (1).
    void moveSelected(int step);

protected:
    void paintEvent(QPaintEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;
    void mousePressEvent(QMouseEvent *event) override;
    void mouseMoveEvent(QMouseEvent *event) override;
    void mouseReleaseEvent(QMouseEvent *event) override;

private:
    struct Drag
    {
        int row = 0;
        QPoint start;
        /// See PresetModel::move(). Empty until the pointer has moved far enough.
        std::optional<int> gap;
    };

    int gapAt(int y) const;
    void endDrag();
    void move(int row, int gap);

    std::optional<Drag> m_drag;
};

} // namespace rackpanel::ui
