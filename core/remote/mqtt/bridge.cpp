#include "core/remote/mqtt/bridge.h"

#include "core/base/text.h"
#include "core/remote/mqtt/publisher.h"
#include "core/remote/mqtt/topics.h"
#include "core/seat/server/services.h"

#include <QRandomGenerator>

namespace rackpanel::mqtt {
namespace {

QString randomWord()
{
    return QString::number(QRandomGenerator::system()->generate64(), 36);
}

/// Logs in, with no will and no topic, and leaves again.
void tryBroker(const QString &rackPath, const requests::TryBroker &trial, QObject *context,
               const std::function<void(const Result<> &)> &done)
{
    auto *link =
        new Link({trial.login.beside(rackPath), trial.password, "rackpanel" + randomWord()});
    link->setParent(context);
    const auto finish = [link, done](const Result<> &result) {
        link->disconnect();
        link->deleteLater();
        done(result);
    };
    QObject::connect(link, &Link::connected, link, [finish] { finish({}); });
    QObject::connect(link, &Link::ended, link,
                     [finish](const QString &reason) { finish(Error{reason}); });
}

} // namespace

Bridge::Bridge(Rack &rack, Services &services)
    : m_rack(rack), m_services(services), m_commands(rack), m_log(rack.activity(), rack.clock())
{
    services.tryBroker = std::bind_front(tryBroker, rack.document().path());
    m_retry.setSingleShot(true);
    m_retry.callOnTimeout(this, &Bridge::connectToBroker);
    m_republish.setSingleShot(true);
    m_republish.callOnTimeout(this, [this] {
        if (m_publisher)
            m_publisher->startOver();
    });
    connect(&rack, &Rack::configChanged, this, &Bridge::configure);
    connect(&m_commands, &Commands::ended, this, [this](const QByteArray &result) {
        if (!m_publisher)
            return;
        m_publisher->flush();
        m_link->publish(m_config.topic + "/result", result);
    });
    configure();
}

Bridge::~Bridge()
{
    if (m_publisher)
        m_publisher->signOff();
    if (m_link)
        m_link->closeAndWait();
}

void Bridge::configure()
{
    const MqttConfig &wanted = m_rack.config().mqtt;
    const auto settings = [](const MqttConfig &each) {
        return std::tie(each.enabled, each.login, each.topic, each.groups, each.prefix,
                        each.configError);
    };
    if (settings(wanted) == settings(m_config)) {
        // A save may bring a new password, or be the operator's way of saying "try again".
        if (m_retry.isActive() || (!m_link && std::exchange(m_isShutOut, false)))
            m_retry.start(0);
        return;
    }
    if (m_publisher && wanted.configError.isEmpty() && wanted.topic != m_config.topic) {
        m_publisher->clearAll();
        m_ownership->giveUp();
    } else if (m_publisher) {
        m_publisher->signOff();
    }
    hangUp();
    m_config = wanted;
    const QString host = QSysInfo::machineHostName();
    const QString computer =
        QSysInfo::machineUniqueId().isEmpty() ? host : QString(QSysInfo::machineUniqueId());
    m_identity = {digestOf(computer + '\n' + m_rack.document().path() + '\n' + wanted.topic),
                  randomWord(), host};
    m_isShutOut = false;
    m_pause = firstPause;
    setTrouble({});
    // Otherwise once the old connection has had its last word.
    if (!m_link)
        m_retry.start(0);
}

void Bridge::connectToBroker()
{
    if (!m_config.enabled || m_isShutOut)
        return;
    if (const Result<> valid = m_config.check(); !valid) {
        setTrouble(tr("The MQTT bridge does not run. %1").arg(valid.error().text));
        return;
    }
    m_link = std::make_unique<Link>(
        Session::Options{.login = m_config.login.beside(m_rack.document().path()),
                         .clientId = "rackpanel" + digestOf(m_identity.rack + m_identity.host),
                         .willTopic = m_config.topic + "/status"});
    connect(m_link.get(), &Link::connected, this, &Bridge::onConnected);
    connect(m_link.get(), &Link::ended, this, &Bridge::onEnded);
}

void Bridge::onConnected()
{
    m_ownership = std::make_unique<TopicOwnership>(*m_link, m_config, m_identity);
    connect(m_ownership.get(), &TopicOwnership::won, this, &Bridge::onWon);
    connect(m_ownership.get(), &TopicOwnership::lost, this, [this](const QString &host) {
        m_isShutOut = true;
        hangUp();
        setTrouble(
            tr("Another rack, on %1, has the MQTT topic %2, so this one stays away. Give each its "
               "own. "
               "If that rack is gone for good, clear the retained %2/holder, and apply or restart.")
                .arg(host, m_config.topic));
    });
    connect(m_ownership.get(), &TopicOwnership::defended, this, [this](const QString &host) {
        m_log.add(
            tr("Another rack, on %1, was given the MQTT topic %2 too. Give each its own topic.")
                .arg(host, m_config.topic));
    });
    connect(m_ownership.get(), &TopicOwnership::overwritten, this, [this] {
        if (!m_republish.isActive())
            m_republish.start(250ms);
    });
    connect(m_ownership.get(), &TopicOwnership::unheard, this, [this] {
        setTrouble(
            tr("The MQTT broker does not pass on what is sent to %1/#. Check its access list.")
                .arg(m_config.topic));
    });
}

void Bridge::onWon(const QString &oldPrefix)
{
    m_identity.hasHeld = true;
    m_onlineSince = m_rack.clock().now();
    const QStringList filters = Commands::filters(m_config);
    m_link->subscribe(filters, Retained::AsPublished);
    m_publisher = std::make_unique<Publisher>(m_rack, *m_link, oldPrefix);
    connect(m_link.get(), &Link::received, m_publisher.get(),
            [commands = &m_commands](const Message &message) { commands->hear(message); });
    connect(m_link.get(), &Link::subscriptionRefused, m_publisher.get(),
            [this, filters](const QString &filter) {
                if (filters.contains(filter) && m_rack.config().mqtt.control)
                    setTrouble(
                        tr("The MQTT broker refuses a subscription to %1. Check its access list.")
                            .arg(filter));
            });
    m_rack.activity().add({.text = tr("The MQTT bridge is connected to %1, as %2")
                                       .arg(m_config.login.broker, m_config.topic)});
    setTrouble({});
}

void Bridge::hangUp()
{
    m_retry.stop();
    m_publisher.reset();
    m_ownership.reset();
    if (!m_link)
        return;
    disconnect(m_link.get(), &Link::connected, this, nullptr);
    m_link->close();
}

void Bridge::onEnded(const QString &reason)
{
    hangUp();
    m_link.release()->deleteLater();
    // A broker that takes us and drops us at once must not be tried at full speed either.
    if (std::exchange(m_onlineSince, Duration::max()) < m_rack.clock().now() - 10s)
        m_pause = firstPause;
    if (reason.isEmpty()) {
        m_retry.start(0);
        return;
    }
    if (!m_isShutOut)
        setTrouble(
            tr("The MQTT bridge is not connected to %1. %2").arg(m_config.login.broker, reason));
    // With some chance in it, so that a building's racks do not all return at one instant.
    m_retry.start(std::chrono::round<std::chrono::milliseconds>(
        m_pause * (0.75 + QRandomGenerator::global()->bounded(0.25))));
    m_pause = std::min(2 * m_pause, longestPause);
}

void Bridge::setTrouble(const QString &trouble)
{
    if (std::exchange(m_trouble, trouble) != trouble && !trouble.isEmpty())
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = trouble});
    const Result<BrokerAddress> address = m_config.login.address();
    m_services.post({ServiceState::Kind::Mqtt,
                     m_publisher && address ? std::optional(address->port) : std::nullopt,
                     m_trouble});
}

} // namespace rackpanel::mqtt
