#pragma once

#include <QWidget>

class QPushButton;

namespace rackpanel::ui {

class CrosspointModel;
class DeviceHandle;
class PanelKey;
class PlainLabel;

/// A switcher as two banks of keys: pick an output, then press an input. The live input is lit.
class RouteKeys : public QWidget
{
    Q_OBJECT

public:
    explicit RouteKeys(DeviceHandle &handle);

protected:
    void resizeEvent(QResizeEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;

private:
    void refresh();
    void showOutput(int row);
    void showInput(int column);
    void showLock();
    void moveFocus(QPoint direction);

    DeviceHandle &m_handle;
    CrosspointModel *m_model;
    QList<PanelKey *> m_outputs;
    QList<PanelKey *> m_inputs;
    QPushButton *m_lock;
    PlainLabel *m_inputCaption;
    /// The row of the picked output.
    std::optional<int> m_row;
};

} // namespace rackpanel::ui
