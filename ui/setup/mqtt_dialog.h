#pragma once

#include "ui/setup/service_dialog.h"

class QCheckBox;
class QLineEdit;

namespace rackpanel::ui {

/// The MQTT bridge's settings and state.
class MqttDialog : public ServiceDialog
{
    Q_OBJECT

public:
    MqttDialog(WindowController &controller, QWidget *parent);

private:
    QLayout *createForm();
    MqttConfig entered() const;
    void apply() override;
    Doubts doubts() const override { return controller().config().mqtt.doubts; }
    void test();
    QString showState(const ServiceState &state) override;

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
};

} // namespace rackpanel::ui
