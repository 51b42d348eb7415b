#pragma once

#include "core/commands/dispatcher.h"
#include "core/remote/mqtt/session.h"
#include "core/remote/throttled_log.h"

namespace rackpanel::mqtt {

/// Turns MQTT messages into requests, and reports how each ended.
class Commands : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxPayloadBytes = 1024;

    Commands(Dispatcher &dispatcher, ThrottledLog &log);

    /// The topics that take commands. No message matches two.
    static QStringList filters(const MqttConfig &config);
    /// Ignores messages that are not on a command topic.
    void hear(const Message &message);

signals:
    void ended(const rackpanel::Json &result);

private:
    bool isCommand(const QString &topic) const;
    /// Fails if commands are disabled, or the message is retained, empty or malformed.
    Result<> check(const Message &message) const;
    Result<> carryOut(const Message &message, const Origin &origin);
    Result<> switchSchedule(const Message &message);
    void conclude(const Message &message, const QString &error, Json more = Json::object());

    Dispatcher &m_dispatcher;
    Rack &m_rack;
    ThrottledLog &m_log;
};

} // namespace rackpanel::mqtt
