#pragma once

#include "core/remote/mqtt/link.h"

#include <QTimer>

namespace rackpanel::mqtt {

/// Finds out whether a topic is this rack's to use, for one connection, and defends it.
///
/// Whoever has it retains a record on T/holder, and keeps it while away. Otherwise a rack that was
/// given the topic by mistake would get the other's commands.
class TopicOwnership : public QObject
{
    Q_OBJECT

public:
    struct Identity
    {
        /// The same each time that this rack runs on this computer, or on a copy of it.
        QString rack;
        /// Different each time.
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
    /// The last thing that it does, so it may be destroyed from here.
    void lost(const QString &otherHost);
    /// Another rack wanted it, and is leaving.
    void defended(const QString &otherHost);
    /// Someone else has written under the topic.
    void overwritten();
    /// The broker has not passed our own record on.
    void unheard();

private:
    enum class Stage { Reading, Asking, Holding, Left };

    void hear(const Message &message);
    void decide();
    void take();
    void leave(const QString &otherHost);
    void announce(bool asks);

    Link &m_link;
    QString m_recordTopic;
    QString m_statusTopic;
    QString m_prefix;
    Identity m_own;
    Stage m_stage = Stage::Reading;
    Identity m_found;
    QString m_foundPrefix;
    QTimer m_answer;
    QTimer m_echo;
};

} // namespace rackpanel::mqtt
