#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

class QFormLayout;

namespace rackpanel::ui {

class DipSwitches;
class ReadField;

/// Adds a device to the rack, or edits one.
class DeviceDialog : public Dialog
{
    Q_OBJECT

public:
    /// A `device` without an id is new. Its model, if set, and `port` are then the initial choices.
    DeviceDialog(WindowController &controller, const DeviceConfig &device, QWidget *parent,
                 const QString &port = {});

private:
    void listPorts(const QString &current);
    QString port() const;
    const Model &model() const;
    Result<int> readMachine(const QString &text) const;
    Result<> applyTo(RackConfig &config) const;
    void refresh();
    void detect();

    WindowController &m_controller;
    QString m_id;

    DeviceConfig m_opened;
    QString m_openedPort;
    QFormLayout *m_form;
    QLineEdit *m_name;
    ComboBox *m_model;
    ComboBox *m_port;
    ReadField *m_machine = nullptr;
    ComboBox *m_follows;
    QPushButton *m_detect;
    QPushButton *m_accept;
    PlainLabel *m_line;
    DipSwitches *m_dips;
    PlainLabel *m_dipNote;
};

} // namespace rackpanel::ui
