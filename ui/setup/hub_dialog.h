#pragma once

#include "ui/setup/service_dialog.h"

class QCheckBox;
class QLineEdit;
class QListWidget;

namespace rackpanel::ui {

/// The Videohub server's settings, numbering and clients.
class HubDialog : public ServiceDialog
{
    Q_OBJECT

public:
    HubDialog(WindowController &controller, QWidget *parent);

private:
    QLayout *createSettings();
    QWidget *createPages();
    QStringList chosenDevices() const;
    VideohubConfig entered() const;
    void showNumbering();
    QString showState(const ServiceState &state) override;
    void apply() override;
    Doubts doubts() const override { return controller().config().videohub.doubts; }

    /// The fields as they were on opening, or at the last Apply.
    VideohubConfig m_applied;
    QCheckBox *m_enabled;
    QLineEdit *m_listen;
    QLineEdit *m_allow;
    QListWidget *m_devices;
    QTreeWidget *m_inputs;
    QTreeWidget *m_outputs;
    QListWidget *m_clients;
};

} // namespace rackpanel::ui
