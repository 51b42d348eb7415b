#pragma once

#include "core/base/clock.h"
#include "core/config/mqtt_config.h"

#include <QObject>

namespace rackpanel::mqtt {

/// Which messages of a subscription count as retained.
enum class Retained {
    FromBefore,  ///< those that the broker had stored before the subscription
    AsPublished, ///< also new ones with the retain flag (needs MQTT 5)
};

struct Message
{
    QString topic;
    /// Empty if it is oversized.
    QByteArray payload;
    qsizetype size = 0;
    bool isRetained = false;
    /// Set unless the message is known to have passed the broker within the last three seconds.
    bool mayBeOld = false;
    /// Measured with systemClock().
    Duration received{};
};

/// One connection to a broker, with a clean session. It may block, so a Link gives it a thread.
class Session : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxPayloadBytes = 1024 * 1024;
    static constexpr std::chrono::seconds connectPatience{5};

    struct Options
    {
        BrokerLogin login;
        /// Overrides the login's password file.
        std::optional<QString> password;
        QString clientId;
        /// Where the broker publishes "offline" if the connection is lost. Empty for no will.
        QString willTopic;
    };

    static Result<std::unique_ptr<Session>> create(const Options &options);

    virtual void start() = 0;
    virtual void publish(const QString &topic, const QByteArray &payload, bool retain) = 0;
    /// At QoS 0, so that nothing is queued or comes twice.
    virtual void subscribe(const QStringList &filters, Retained retained) = 0;
    virtual void unsubscribe(const QStringList &filters) = 0;
    /// Disconnects once the broker has received everything, or after a time-out. No will is sent.
    virtual void close() = 0;

signals:
    /// `maxPacketBytes` is 0 unless the broker has named a limit.
    void connected(qsizetype maxPacketBytes);
    void received(const rackpanel::mqtt::Message &message);
    void subscriptionRefused(const QString &filter);
    /// Retained messages may come before this, or any time after it.
    void subscribed(const QString &filter);
    /// Emitted once, as the last signal. The reason is empty after close().
    void ended(const QString &reason);
};

} // namespace rackpanel::mqtt
