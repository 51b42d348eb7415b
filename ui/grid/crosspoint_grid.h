#pragma once

#include "ui/grid/crosspoint_model.h"

#include <QTableView>

namespace rackpanel::ui {

class InputHeader;
class OutputHeader;

/// A switcher's grid. It scrolls with the page, and only its width and the mode decide where a cell
/// is.
class CrosspointGrid : public QTableView
{
    Q_OBJECT

public:
    static int heightFor(const Model &model, bool large, const QFontMetrics &font);

    explicit CrosspointGrid(DeviceHandle &handle);

    CrosspointModel &crosspoints() const { return *m_model; }
    /// The cell under the pointer, if any.
    QModelIndex hovered() const { return m_hovered; }
    /// False after a mouse click, where a focus ring could be mistaken for a state mark.
    bool showsFocus() const { return m_showsFocus; }

protected:
    bool viewportEvent(QEvent *event) override;
    void resizeEvent(QResizeEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;
    void focusInEvent(QFocusEvent *event) override;
    void contextMenuEvent(QContextMenuEvent *event) override;
    void currentChanged(const QModelIndex &current, const QModelIndex &previous) override;

private:
    void fit();
    void repaintAll();
    void rename(LabelKind kind, int number);
    void showMenu(QPoint globalPosition, int input, int output);

    CrosspointModel *m_model;
    InputHeader *m_inputs;
    OutputHeader *m_outputs;
    QWidget *m_corner;
    QModelIndex m_hovered;
    bool m_showsFocus = false;
};

} // namespace rackpanel::ui
