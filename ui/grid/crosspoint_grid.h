#pragma once

#include "ui/grid/crosspoint_model.h"

#include <QTableView>

namespace rackpanel::ui {

class GridCorner;
class InputHeader;
class OutputHeader;

/// A switcher's grid. It scrolls with the page, unless it is a large matrix, which scrolls under
/// its own headers. Only its size, the mode and Find decide where a cell is.
class CrosspointGrid : public QTableView
{
    Q_OBJECT

public:
    explicit CrosspointGrid(DeviceHandle &handle);

    CrosspointModel &crosspoints() const { return *m_model; }
    bool isLarge() const { return m_isLarge; }
    /// Whether its text is small.
    bool isDense() const;
    /// The cell under the pointer, if any.
    QModelIndex hovered() const { return m_hovered; }
    /// False after a mouse click, where a focus ring could be mistaken for a state mark.
    bool showsFocus() const { return m_showsFocus; }

protected:
    bool event(QEvent *event) override;
    bool viewportEvent(QEvent *event) override;
    void resizeEvent(QResizeEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;
    void focusInEvent(QFocusEvent *event) override;
    void contextMenuEvent(QContextMenuEvent *event) override;
    void scrollContentsBy(int dx, int dy) override;
    void currentChanged(const QModelIndex &current, const QModelIndex &previous) override;

private:
    void fit();
    /// Hides the rows and columns of a large matrix that Find does not match.
    void narrow();
    /// Returns whether the key is part of a typed route.
    bool takeTyping(const QKeyEvent &event);
    /// The cell that has been typed in full, if it is shown.
    QModelIndex typedCell() const;
    void setTyped(const QString &keys);
    void setHovered(const QModelIndex &index);
    void rename(LabelKind kind, int number);
    void showMenu(QPoint globalPosition, int input, int output);

    CrosspointModel *m_model;
    bool m_isLarge;
    InputHeader *m_inputs;
    OutputHeader *m_outputs;
    GridCorner *m_corner;
    QModelIndex m_hovered;
    bool m_showsFocus = false;
    QString m_typed;
};

} // namespace rackpanel::ui
