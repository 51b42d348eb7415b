#include "core/remote/mqtt/topic_ownership.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace rackpanel::mqtt {

TopicOwnership::TopicOwnership(Link &link, const MqttConfig &config, Identity identity)
    : m_link(link),
      m_recordTopic(config.topic + "/holder"),
      m_statusTopic(config.topic + "/status"),
      m_prefix(config.prefix),
      m_own(std::move(identity))
{
    m_answer.setSingleShot(true);
    m_answer.callOnTimeout(this, &TopicOwnership::take);
    m_echo.setSingleShot(true);
    m_echo.callOnTimeout(this, &TopicOwnership::unheard);
    connect(&link, &Link::received, this, &TopicOwnership::hear);
    connect(&link, &Link::unsubscribed, this, &TopicOwnership::decide, Qt::SingleShotConnection);
    link.subscribe({m_recordTopic, m_statusTopic});
    // A dummy unsubscribe: the broker answers it after delivering all retained messages.
    link.unsubscribe({m_recordTopic + "/none"});
}

void TopicOwnership::announce(bool asks)
{
    const QJsonObject record{{"rack", m_own.rack},
                             {"run", m_own.run},
                             {"host", m_own.host},
                             {"prefix", m_prefix},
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
    if (message.topic != m_recordTopic || m_stage == Stage::Left)
        return;
    const QJsonDocument record = QJsonDocument::fromJson(message.payload);
    const Identity other{record["rack"].toString(), record["run"].toString(),
                         record["host"].toString().left(100)};
    const bool asks = record["asks"].toBool();
    if (other.run.isEmpty())
        return;
    if (message.isRetained) {
        m_found = other;
        const QString prefix = record["prefix"].toString();
        m_foundPrefix = checkTopic(prefix) ? prefix : QString();
    } else if (other.run == m_own.run) {
        m_echo.stop();
    } else if (m_stage != Stage::Holding) {
        if (!asks)
            leave(other.host);
    } else if (asks || m_own.run < other.run) {
        announce(false);
        emit defended(other.host);
        if (!asks)
            emit overwritten();
    } else {
        // Both racks claimed the topic at once. Yield; the winner publishes everything again.
        announce(true);
        leave(other.host);
    }
}

void TopicOwnership::decide()
{
    if (m_stage != Stage::Reading)
        return;
    const bool isOurLastRun =
        m_found.rack == m_own.rack && m_found.host == m_own.host && !m_own.hasHeld;
    if (m_found.run.isEmpty() || m_found.run == m_own.run || isOurLastRun) {
        take();
    } else if (m_found.rack != m_own.rack) {
        // Announce the attempt, so that the owner logs the conflict too if it is online.
        announce(true);
        leave(m_found.host);
    } else if (m_found.host != m_own.host) {
        // Either this computer was renamed, or a clone of it owns the topic and will answer.
        m_stage = Stage::Asking;
        announce(true);
        m_answer.start(5s);
    } else {
        // An exact clone has our client id, so the broker would keep dropping one for the other.
        leave(m_found.host);
    }
}

void TopicOwnership::take()
{
    m_stage = Stage::Holding;
    announce(false);
    m_echo.start(5s);
    emit won(m_foundPrefix);
}

void TopicOwnership::leave(const QString &otherHost)
{
    m_stage = Stage::Left;
    m_answer.stop();
    m_echo.stop();
    // Pass a copy, since `otherHost` may refer to a member and a slot may destroy this object.
    emit lost(QString(otherHost));
}

} // namespace rackpanel::mqtt
