#pragma once

#include "core/remote/mqtt/link.h"

#include <QTimer>

class QJsonObject;

namespace rackpanel::mqtt {

/// Decides, for one connection, whether this rack may use its MQTT topic. The owner keeps a
/// retained record on TOPIC/holder, even while offline. Otherwise a rack that was given the same
/// topic by mistake would receive the owner's commands.
///
/// MQTT never says that there is no retained message, nor when one will come. So without a record
/// this asks whether an owner is listening, and fetches a retained probe of its own to see how long
/// the broker takes. It waits a moment more, and gives the topic back if a record turns up after
/// all.
class TopicOwnership : public QObject
{
    Q_OBJECT

public:
    struct Identity
    {
        /// Stable across runs of this rack on this computer, or on a clone of the computer.
        QString rack;
        /// Random for each run.
        QString run;
        QString host;
        /// This run has had the topic before.
        bool hasHeld = false;
    };

    TopicOwnership(Link &link, const MqttConfig &config, Identity identity);

    /// Clears the record.
    void giveUp();

signals:
    /// `oldPrefix` is the discovery prefix in the record that was there.
    void won(const QString &oldPrefix);
    /// Emitted last, so a slot may destroy this object.
    void lost(const QString &otherHost);
    /// Another rack tried to claim the topic, and is backing off.
    void defended(const QString &otherHost);
    /// Someone else has written under the topic.
    void overwritten();
    /// The broker has not echoed this rack's own record.
    void unheard();

private:
    enum class Stage { Asking, Holding, Left };

    void hear(const Message &message);
    void hearRecord(const Identity &owner, const QJsonObject &record);
    void hearClaim(const Identity &other, const QJsonObject &record);
    void hearOwnEcho();
    void endProbe();
    void take();
    void leave(const QString &otherHost);
    void announce(bool asks);

    Link &m_link;
    QString m_recordTopic;
    QString m_probeTopic;
    QString m_statusTopic;
    QString m_prefix;
    Identity m_own;
    Stage m_stage = Stage::Asking;
    bool m_isProbing = false;
    QString m_foundPrefix;
    /// The record was this rack's already, or nobody has disputed it for a while.
    bool m_isEstablished = false;
    /// Ends the wait for a record or an answer.
    QTimer m_waiting;
    QTimer m_echo;
};

} // namespace rackpanel::mqtt
