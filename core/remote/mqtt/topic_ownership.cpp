#include "core/remote/mqtt/topic_ownership.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace rackpanel::mqtt {

TopicOwnership::TopicOwnership(Link &link, const MqttConfig &config, Identity identity)
    : m_link(link),
      m_recordTopic(config.topic + "/holder"),
      m_probeTopic(m_recordTopic + "/probe"),
      m_statusTopic(config.topic + "/status"),
      m_prefix(config.prefix),
      m_own(std::move(identity))
{
    m_waiting.setSingleShot(true);
    m_waiting.callOnTimeout(this, &TopicOwnership::take);
    m_echo.setSingleShot(true);
    m_echo.callOnTimeout(this, [this] {
        // An access list that hides the record leaves the topic unguarded, but usable.
        if (m_stage == Stage::Asking)
            take();
        emit unheard();
    });
    connect(&link, &Link::received, this, &TopicOwnership::hear);
    connect(&link, &Link::subscribed, this, [this](const QString &filter) {
        if (filter != m_recordTopic || m_stage != Stage::Asking)
            return;
        m_isProbing = true;
        m_link.publish(m_probeTopic, m_own.run.toUtf8(), true);
        announce(true);
    });
    link.subscribe({m_recordTopic, m_statusTopic});
    m_echo.start(5s);
}

void TopicOwnership::announce(bool asks)
{
    const QJsonObject record{{"rack", m_own.rack},
                             {"run", m_own.run},
                             {"host", m_own.host},
                             {"prefix", m_prefix},
                             {"established", m_isEstablished},
                             {"asks", asks}};
    m_link.publish(m_recordTopic, QJsonDocument(record).toJson(QJsonDocument::Compact), !asks);
}

void TopicOwnership::giveUp()
{
    m_link.publish(m_recordTopic, {}, true);
}

void TopicOwnership::hear(const Message &message)
{
    // The will of an earlier connection, or of another rack, can land after our "online".
    if (message.topic == m_statusTopic && m_stage == Stage::Holding && !message.isRetained
        && message.payload == "offline")
        emit overwritten();
    if (message.topic == m_probeTopic && message.isRetained && m_isProbing) {
        endProbe();
        m_waiting.start(1s);
    }
    if (message.topic != m_recordTopic || m_stage == Stage::Left)
        return;
    const QJsonObject record = QJsonDocument::fromJson(message.payload).object();
    const Identity other{record["rack"].toString(), record["run"].toString(),
                         record["host"].toString().left(100)};
    if (other.run.isEmpty())
        return;
    if (message.isRetained) {
        hearRecord(other, record);
    } else if (other.run != m_own.run) {
        hearClaim(other, record);
    } else if (m_echo.isActive()) {
        hearOwnEcho();
    }
}

void TopicOwnership::hearOwnEcho()
{
    m_echo.stop();
    if (!m_isProbing)
        return;
    // The probe was sent before the question, so the broker has it by now. The time is for a broker
    // that retains nothing.
    m_link.subscribe({m_probeTopic});
    m_waiting.start(15s);
}

void TopicOwnership::endProbe()
{
    if (!std::exchange(m_isProbing, false))
        return;
    m_link.unsubscribe({m_probeTopic});
    m_link.publish(m_probeTopic, {}, true);
}

void TopicOwnership::hearRecord(const Identity &owner, const QJsonObject &record)
{
    const bool isThisRack = owner.rack == m_own.rack;
    const bool isThisHost = owner.host == m_own.host;
    // An exact clone has our client id, so the broker would keep dropping one for the other.
    const bool isClone = isThisHost && owner.run != m_own.run && m_own.hasHeld;
    if (!isThisRack || isClone) {
        // Our claim has replaced this record, if it comes late.
        if (m_stage == Stage::Holding)
            m_link.publish(m_recordTopic, QJsonDocument(record).toJson(QJsonDocument::Compact),
                           true);
        // So that the owner logs the conflict too, if it is online.
        announce(true);
        leave(owner.host);
        return;
    }
    if (m_stage != Stage::Asking)
        return;
    endProbe();
    const QString prefix = record["prefix"].toString();
    m_foundPrefix = checkTopic(prefix) ? prefix : QString();
    m_isEstablished = isThisHost;
    // Otherwise this computer was renamed, or a clone of it owns the topic and will answer.
    if (isThisHost)
        take();
    else
        m_waiting.start(5s);
}

void TopicOwnership::hearClaim(const Identity &other, const QJsonObject &record)
{
    const bool asks = record["asks"].toBool();
    // Both sides must come to the same result.
    const bool prevails =
        record["established"].toBool() == m_isEstablished ? m_own.run < other.run : m_isEstablished;
    if (m_stage == Stage::Asking) {
        if (!asks)
            leave(other.host);
    } else if (asks || prevails) {
        announce(false);
        emit defended(other.host);
        if (!asks)
            emit overwritten();
    } else {
        // The winner answers this with its record, and publishes everything again.
        announce(true);
        leave(other.host);
    }
}

void TopicOwnership::take()
{
    m_stage = Stage::Holding;
    endProbe();
    m_waiting.stop();
    announce(false);
    m_echo.start(5s);
    QTimer::singleShot(5s, this, [this] { m_isEstablished = true; });
    emit won(m_foundPrefix);
}

void TopicOwnership::leave(const QString &otherHost)
{
    m_stage = Stage::Left;
    endProbe();
    m_waiting.stop();
    m_echo.stop();
    emit lost(otherHost);
}

} // namespace rackpanel::mqtt
