#include "core/remote/mqtt/bridge.h"

#include "core/base/text.h"
#include "core/commands/json_form.h"
#include "core/remote/mqtt/publisher.h"
#include "core/remote/mqtt/topics.h"

#include <QRandomGenerator>

namespace rackpanel::mqtt {
namespace {

QString randomWord()
{
    return QString::number(QRandomGenerator::system()->generate64(), 36);
}

} // namespace

void tryBroker(const QString &rackPath, const BrokerLogin &login,
               const std::optional<QString> &password, QObject *context,
               const std::function<void(const Result<> &)> &done)
{
    auto *link = new Link({login.beside(rackPath), password, "rackpanel" + randomWord()});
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

Bridge::Bridge(Dispatcher &dispatcher)
    : Service(ServiceState::Kind::Mqtt, dispatcher, 1s, 30s), m_commands(dispatcher, log())
{
    m_republish.setSingleShot(true);
    m_republish.callOnTimeout(this, [this] {
        if (m_publisher)
            m_publisher->startOver();
    });
    connect(&m_commands, &Commands::ended, this, &Bridge::publishResult);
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
    const MqttConfig &wanted = rack().config().mqtt;
    const auto settings = [](const MqttConfig &each) {
        return std::tie(each.enabled, each.login, each.topic, each.groups, each.prefix,
                        each.doubts);
    };
    if (settings(wanted) == settings(m_config)) {
        // Retry on any save: the password file may have changed, or the operator wants a new try.
        // If the link is still closing, onEnded() reconnects.
        if ((std::exchange(m_isShutOut, false) && !m_link) || isRetryPending())
            retryNow();
        return;
    }
    if (m_publisher && wanted.doubts.isEmpty() && wanted.topic != m_config.topic) {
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
    m_identity = {digestOf(computer + '\n' + rack().document().path() + '\n' + wanted.topic),
                  randomWord(), host};
    m_isShutOut = false;
    m_fatalBytes = m_guessedLimit = 0;
    resetRetryPause();
    setStopped();
    // If the old link is still closing, onEnded() reconnects.
    if (!m_link)
        retryNow();
}

void Bridge::retry()
{
    if (!m_config.enabled || m_isShutOut)
        return;
    if (const Result<> valid =
            m_config.doubts.isEmpty() ? m_config.check() : Error{firstText(m_config.doubts)};
        !valid) {
        setStopped(tr("The MQTT bridge does not run. %1").arg(valid.error().text));
        return;
    }
    m_link = std::make_unique<Link>(
        Session::Options{.login = m_config.login.beside(rack().document().path()),
                         .clientId = "rackpanel" + digestOf(m_identity.rack + m_identity.host),
                         .willTopic = m_config.topic + "/status"});
    m_link->setMaxPacketBytes(m_guessedLimit);
    connect(m_link.get(), &Link::connected, this, &Bridge::onConnected);
    // Queued, since the first messages go out before setRunning() clears the trouble.
    connect(m_link.get(), &Link::skipped, this, &Bridge::onSkipped, Qt::QueuedConnection);
    connect(m_link.get(), &Link::ended, this, &Bridge::onEnded);
}

void Bridge::onConnected()
{
    m_ownership = std::make_unique<TopicOwnership>(*m_link, m_config, m_identity);
    connect(m_ownership.get(), &TopicOwnership::won, this, &Bridge::onWon);
    connect(m_ownership.get(), &TopicOwnership::lost, this, [this](const QString &host) {
        m_isShutOut = true;
        // Our states must not pass for the owner's. An owner that is online then publishes its own.
        if (m_publisher)
            m_publisher->signOff();
        hangUp();
        setStopped(
            tr("Another rack, on %1, has the MQTT topic %2, so this one stays away. Give each its "
               "own. "
               "If that rack is gone for good, clear the retained %2/holder, and apply or restart.")
                .arg(host, m_config.topic));
    });
    connect(m_ownership.get(), &TopicOwnership::defended, this, [this](const QString &host) {
        log().add(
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
    m_onlineSince = rack().clock().now();
    const QStringList filters = Commands::filters(m_config);
    m_link->subscribe(filters, Retained::AsPublished);
    m_publisher = std::make_unique<Publisher>(rack(), dispatcher().schedule(), *m_link, oldPrefix);
    connect(m_publisher.get(), &Publisher::discoveryChecked, this, &Bridge::onDiscoveryChecked);
    connect(m_link.get(), &Link::received, m_publisher.get(),
            [commands = &m_commands](const Message &message) { commands->hear(message); });
    connect(m_link.get(), &Link::subscriptionRefused, m_publisher.get(),
            [this, filters](const QString &filter) {
                if (filters.contains(filter) && rack().config().mqtt.control)
                    setTrouble(
                        tr("The MQTT broker refuses a subscription to %1. Check its access list.")
                            .arg(filter));
            });
    setRunning(
        m_config.login.address()->port,
        tr("The MQTT bridge is connected to %1, as %2").arg(m_config.login.broker, m_config.topic));
}

void Bridge::publishResult(Json result)
{
    if (!m_publisher)
        return;
    m_publisher->flush();
    const QString topic = m_config.topic + "/result";
    const auto payloadOf = [](const Json &json) { return jsonLine(json).trimmed().toUtf8(); };
    // Whether it worked must get through, even to a broker that takes only short messages.
    if (!m_link->fits(topic, payloadOf(result))) {
        result.remove("results");
        for (Json &member : result.children)
            member.text.truncate(255);
    }
    m_link->publish(topic, payloadOf(result));
}

void Bridge::onSkipped(const QString &topic, qsizetype packetBytes)
{
    if (!m_publisher)
        return;
    log().add(tr("The MQTT message on %1 was skipped, since it has %2 bytes.")
                  .arg(topic, num(packetBytes)));
    const QString cause =
        m_link->maxPacketBytes() == m_guessedLimit
            ? tr("The MQTT broker hung up on a message of %1 bytes and does not tell its limit, so "
                 "messages as large are skipped.")
                  .arg(m_guessedLimit + 1)
            : tr("The MQTT broker takes messages of %1 bytes at most, so larger ones are skipped.")
                  .arg(m_link->maxPacketBytes());
    setTrouble(tr("%1 Raise its limit, which mosquitto calls max_packet_size.").arg(cause));
}

void Bridge::onDiscoveryChecked(const QStringList &unheard)
{
    if (!unheard.isEmpty()) {
        m_discoveryTrouble =
            tr("The MQTT broker did not pass on the discovery message on %1, so Home Assistant may "
               "lack devices. Check its access list and its limit on a message's size.")
                .arg(*std::ranges::min_element(unheard));
        setTrouble(m_discoveryTrouble);
    } else if (!m_discoveryTrouble.isEmpty() && state().trouble == m_discoveryTrouble) {
        setTrouble({});
    }
}

void Bridge::hangUp()
{
    cancelRetry();
    m_publisher.reset();
    m_ownership.reset();
    if (!m_link)
        return;
    disconnect(m_link.get(), &Link::connected, this, nullptr);
    m_link->close();
}

void Bridge::onEnded(const QString &reason)
{
    const qsizetype unheard = m_publisher && !reason.isEmpty() ? m_publisher->largestUnheard() : 0;
    if (unheard > 0) {
        // One end may be chance. Once the size is known to matter, each end lowers the guess.
        if (std::exchange(m_fatalBytes, unheard) == unheard || m_guessedLimit > 0)
            m_guessedLimit = unheard - 1;
        resetRetryPause();
    }
    hangUp();
    m_link.release()->deleteLater();
    // Reset the back-off only after a lasting connection, in case the broker drops us at once.
    if (std::exchange(m_onlineSince, Duration::max()) < rack().clock().now() - 10s) {
        resetRetryPause();
        m_fatalBytes = m_guessedLimit = 0;
    }
    if (reason.isEmpty()) {
        retryNow();
        return;
    }
    if (!m_isShutOut)
        setStopped(
            tr("The MQTT bridge is not connected to %1. %2").arg(m_config.login.broker, reason));
    retryLater();
}

} // namespace rackpanel::mqtt
