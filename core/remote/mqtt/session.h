#pragma once

#include "core/base/clock.h"
#include "core/config/mqtt_config.h"

#include <QObject>

namespace rackpanel::mqtt {

/// Which messages of a subscription count as retained.
enum class Retained {
    FromBefore,  ///< those that the broker had kept
    AsPublished, ///< also those that it is to keep, if it speaks MQTT 5
};

struct Message
{
    QString topic;
    /// Empty if it is oversized.
    QByteArray payload;
    qsizetype size = 0;
    bool isRetained = false;
    /// It cannot be shown to have passed the broker within the last three seconds.
    bool mayBeOld = false;
    /// By the system's clock.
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
        /// In place of the login's file.
        std::optional<QString> password;
        QString clientId;
        /// Where the broker says "offline" if we vanish; empty for nowhere.
        QString willTopic;
    };

    static Result<std::unique_ptr<Session>> create(const Options &options);

    virtual void start() = 0;
    virtual void publish(const QString &topic, const QByteArray &payload, bool retain) = 0;
    /// At QoS 0, so that nothing is queued or comes twice.
    virtual void subscribe(const QStringList &filters, Retained retained) = 0;
    virtual void unsubscribe(const QStringList &filters) = 0;
    /// Ends once the broker has all that was sent, or else soon. It leaves no will.
    virtual void close() = 0;

signals:
    void connected();
    void received(const rackpanel::mqtt::Message &message);
    void subscriptionRefused(const QString &filter);
    /// The broker has dealt with all that came before that call.
    void unsubscribed();
    /// Once, and last. The reason is empty after close().
    void ended(const QString &reason);
};

} // namespace rackpanel::mqtt
