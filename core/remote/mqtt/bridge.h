#pragma once

#include "core/remote/mqtt/commands.h"
#include "core/remote/mqtt/topic_ownership.h"

namespace rackpanel {

class Services;

namespace mqtt {

class Publisher;

/// Keeps a connection to the broker whenever the rack file says so, and says why it has none.
class Bridge : public QObject
{
    Q_OBJECT

public:
    static constexpr Duration firstPause = 1s;
    static constexpr Duration longestPause = 30s;

    /// It follows the rack file from now on.
    Bridge(Rack &rack, Services &services);
    ~Bridge() override;

private:
    void configure();
    void connectToBroker();
    void onConnected();
    void onWon(const QString &oldPrefix);
    void onEnded(const QString &reason);
    /// Says nothing more, and has the link close.
    void hangUp();
    void setTrouble(const QString &trouble);

    Rack &m_rack;
    Services &m_services;
    Commands m_commands;
    ThrottledLog m_log;
    /// What the link is for.
    MqttConfig m_config;
    TopicOwnership::Identity m_identity;
    QString m_trouble;
    /// Another rack has the topic. Trying again could hand this rack the other's commands.
    bool m_isShutOut = false;
    Duration m_pause = firstPause;
    Duration m_onlineSince = Duration::max();
    QTimer m_retry;
    QTimer m_republish;
    std::unique_ptr<Link> m_link;
    std::unique_ptr<TopicOwnership> m_ownership;
    std::unique_ptr<Publisher> m_publisher;
};

} // namespace mqtt
} // namespace rackpanel
