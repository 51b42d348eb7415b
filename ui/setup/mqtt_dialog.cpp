#include "ui/setup/mqtt_dialog.h"

#include "core/room/edits.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QPushButton>

namespace rackpanel::ui {

MqttDialog::MqttDialog(WindowController &controller, QWidget *parent)
    : ServiceDialog(tr("MQTT and Home Assistant"), ServiceState::Kind::Mqtt, controller, parent),
      m_applied(controller.config().mqtt),
      m_enabled(new QCheckBox(tr("&Publish this rack's state to an MQTT broker"))),
      m_broker(createLineEdit("broker", m_applied.login.broker,
                              tr("mqtt://HOST, or mqtts://HOST for TLS"))),
      m_username(createLineEdit("username", m_applied.login.username)),
      m_password(createLineEdit("password", {})),
      m_caFile(createLineEdit("caFile", m_applied.login.caFile,
                              tr("For TLS; by default the system's authorities"))),
      m_test(plainButton(tr("T&est"), [this] { test(); })),
      m_verdict(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::TwoLines)),
      m_topic(
          createLineEdit("topic", m_applied.topic, tr("This rack's own, such as rackpanel/hall"))),
      m_control(new QCheckBox(tr("Take c&ommands: whoever may publish there can switch"))),
      m_groups(createLineEdit("groups", m_applied.groups.join(", "),
                              tr("Shared with other racks, such as rackpanel/all"))),
      m_discovery(new QCheckBox(tr("Appear in &Home Assistant"))),
      m_prefix(createLineEdit(
          "prefix", m_applied.prefix == MqttConfig::usualPrefix ? QString() : m_applied.prefix,
          MqttConfig::usualPrefix))
{
    setSettings(createForm());
    m_applied = entered();
    resize(640, sizeHint().height());
    setManualPage("mqtt.md");
}

QLayout *MqttDialog::createForm()
{
    m_enabled->setChecked(m_applied.enabled);
    m_control->setChecked(m_applied.control);
    m_discovery->setChecked(!m_applied.prefix.isEmpty());
    m_password->setEchoMode(QLineEdit::Password);
    m_verdict->setObjectName("verdict");
    for (const QLineEdit *field : {m_broker, m_username, m_password, m_caFile})
        connect(field, &QLineEdit::textEdited, m_verdict, &QLabel::clear);
    auto *trial = new QHBoxLayout;
    trial->addWidget(m_test);
    trial->addWidget(m_verdict, 1);
    auto *form = new QFormLayout;
    form->addRow(m_enabled);
    form->addRow(tr("&Broker"), m_broker);
    form->addRow(tr("&User name"), m_username);
    form->addRow(tr("Pass&word"), m_password);
    form->addRow(tr("CA &file"), m_caFile);
    form->addRow(QString(), trial);
    form->addRow(tr("&Topic"), m_topic);
    form->addRow(QString(), m_control);
    form->addRow(tr("&Groups"), m_groups);
    form->addRow(QString(), m_discovery);
    form->addRow(tr("Its prefi&x"), m_prefix);
    return form;
}

MqttConfig MqttDialog::entered() const
{
    const QString username = m_username->text().trimmed();
    const QString prefix = m_prefix->text().trimmed();
    QStringList groups = m_groups->text().split(',');
    std::ranges::transform(groups, groups.begin(),
                           [](const QString &group) { return group.trimmed(); });
    groups.removeAll(QString());
    return {
        .enabled = m_enabled->isChecked(),
        .login = {m_broker->text().trimmed(), username,
                  username.isEmpty() ? QString() : controller().config().mqtt.login.passwordFile,
                  m_caFile->text().trimmed()},
        .topic = m_topic->text().trimmed(),
        .control = m_control->isChecked(),
        .groups = groups,
        .prefix = !m_discovery->isChecked() ? QString()
                  : prefix.isEmpty()        ? MqttConfig::usualPrefix
                                            : prefix};
}

void MqttDialog::apply()
{
    MqttConfig now = entered();
    const QString password = m_password->text();
    // Never overwrite a password file that the user has named, since others may use it too.
    if (!password.isEmpty())
        now.login.passwordFile = ownPasswordFile(controller().seat().path().file);
    const auto change = [now, password, old = m_applied](Draft &draft) -> Result<> {
        // Check even if the bridge is off: an address containing a password must not be saved.
        if (const Result<BrokerAddress> address = now.login.address();
            !address && now.login != BrokerLogin())
            return address.error();
        if (Result<> valid = now.enabled ? now.check() : Result<>(); !valid)
            return valid;
        if (!password.isEmpty())
            storePassword(draft, password);
        MqttConfig &mqtt = draft.rack().mqtt;
        takeIfEdited(mqtt.enabled, old.enabled, now.enabled);
        takeIfEdited(mqtt.login, old.login, now.login);
        takeIfEdited(mqtt.topic, old.topic, now.topic);
        takeIfEdited(mqtt.control, old.control, now.control);
        takeIfEdited(mqtt.groups, old.groups, now.groups);
        takeIfEdited(mqtt.prefix, old.prefix, now.prefix);
        return mqtt.enabled ? mqtt.check() : Result<>();
    };
    saveSettings(change, [this, now] {
        m_applied = now;
        m_password->clear();
    });
}

void MqttDialog::test()
{
    const QString password = m_password->text();
    m_test->setEnabled(false);
    m_verdict->setColour(&Theme::muted);
    m_verdict->setText(tr("Trying…"));
    controller().seat().request(
        requests::TryBroker{entered().login,
                            password.isEmpty() ? std::nullopt : std::optional(password)},
        this, [this](const Result<> &result) {
            m_test->setEnabled(true);
            m_verdict->setColour(result ? &Theme::live : &Theme::failed);
            m_verdict->setText(result ? tr("The broker accepts this login.") : result.error().text);
        });
}

QString MqttDialog::showState(const ServiceState &state)
{
    const MqttConfig &config = controller().config().mqtt;
    m_password->setPlaceholderText(config.login.passwordFile.isEmpty()
                                       ? tr("Kept in a private file, and never in the rack file")
                                       : tr("As stored; type to replace it"));
    m_password->setToolTip(toolTipText(config.login.passwordFile));
    if (!state.port)
        return config.enabled ? tr("Connecting…") : tr("The bridge is off.");
    return (config.control ? tr("Connected as %1, and taking commands.")
                           : tr("Connected as %1, and taking no commands."))
        .arg(config.topic);
}

} // namespace rackpanel::ui
