#pragma once

#include "core/room/adding.h"
#include "ui/controller/edit_dialog.h"
#include "ui/setup/port_box.h"

class QCheckBox;
class QFormLayout;

namespace rackpanel::ui {

class DipSwitches;
class ModelFields;
class ReadField;

/// Adds a device to the rack, or edits one.
class DeviceDialog : public EditDialog
{
    Q_OBJECT

public:
    /// A `device` without an id is new. Its model, if set, and `port` are then the initial choices.
    DeviceDialog(WindowController &controller, const DeviceConfig &device, QWidget *parent,
                 const QString &port = {});

private:
    QString port() const { return m_port->port(); }
    std::optional<int> baud() const;
    void showLinksSpeed();
    Result<int> readMachine(const QString &text) const;
    /// What the fields say, also if the device is not new.
    Result<NewDevice> entered() const;
    RackEdit editOf(const NewDevice &now) const;
    void refresh();
    void detect();

    DeviceConfig m_opened;
    QString m_openedPort;
    /// The speed that the chosen port had in the rack, when it was chosen.
    std::optional<int> m_linksBaud;
    QFormLayout *m_form;
    QLineEdit *m_name;
    ModelFields *m_model = nullptr;
    PortBox *m_port;
    QCheckBox *m_wholeCable;
    ComboBox *m_speed;
    ReadField *m_machine = nullptr;
    ComboBox *m_follows;
    QPushButton *m_detect;
    QPushButton *m_accept;
    PlainLabel *m_line;
    DipSwitches *m_dips;
    PlainLabel *m_dipNote;
};

} // namespace rackpanel::ui
