#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"

class QCheckBox;
class QLineEdit;

namespace rackpanel::ui {

/// The MQTT bridge's settings and state.
class MqttDialog : public Dialog
{
    Q_OBJECT

public:
    MqttDialog(WindowController &controller, QWidget *parent);

private:
    QLayout *createForm();
    MqttConfig entered() const;
    Result<> apply();
    void test();
    void showBridge();

    WindowController &m_controller;
    /// The fields as they were on opening, or at the last Apply.
    MqttConfig m_applied;
    QCheckBox *m_enabled;
    QLineEdit *m_broker;
    QLineEdit *m_username;
    QLineEdit *m_password;
    QLineEdit *m_caFile;
    QPushButton *m_test;
    PlainLabel *m_verdict;
    QLineEdit *m_topic;
    QCheckBox *m_control;
    QLineEdit *m_groups;
    QCheckBox *m_discovery;
    QLineEdit *m_prefix;
    PlainLabel *m_status;
};

} // namespace rackpanel::ui
