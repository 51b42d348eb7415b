#pragma once

#include "core/remote/mqtt/commands.h"
#include "core/remote/mqtt/topic_ownership.h"
#include "core/remote/service.h"

namespace rackpanel::mqtt {

class Publisher;

/// Tests a login by connecting and disconnecting, without publishing. `password` overrides the
/// login's password file. `done` runs once, unless `context` is destroyed first.
void tryBroker(const QString &rackPath, const BrokerLogin &login,
               const std::optional<QString> &password, QObject *context,
               const std::function<void(const Result<> &)> &done);

/// Keeps a connection to the broker whenever the rack file says so.
class Bridge : public Service
{
    Q_OBJECT

public:
    explicit Bridge(Dispatcher &dispatcher);
    ~Bridge() override;

private:
    void configure() override;
    void retry() override;
    void onConnected();
    void onWon(const QString &oldPrefix);
    void onEnded(const QString &reason);
    void onDiscoveryChecked(const QStringList &unheard);
    void onSkipped(const QString &topic, qsizetype packetBytes);
    void publishResult(Json result);
    /// Stops publishing and closes m_link.
    void hangUp();

    Commands m_commands;
    /// The settings that m_link was made with.
    MqttConfig m_config;
    TopicOwnership::Identity m_identity;
    /// Another rack owns the topic. Retrying could make this rack receive that rack's commands.
    bool m_isShutOut = false;
    Duration m_onlineSince = Duration::max();
    QTimer m_republish;
    /// Before MQTT 5 a broker cannot name its size limit, and just hangs up. These are the packet
    /// that the last connection ended on, and the limit that two such ends in a row suggest.
    qsizetype m_fatalBytes = 0;
    qsizetype m_guessedLimit = 0;
    QString m_discoveryTrouble;
    std::unique_ptr<Link> m_link;
    std::unique_ptr<TopicOwnership> m_ownership;
    std::unique_ptr<Publisher> m_publisher;
};

} // namespace rackpanel::mqtt
