#pragma once

#include "core/rack/rack.h"
#include "core/remote/mqtt/session.h"
#include "core/remote/throttled_log.h"

namespace rackpanel::mqtt {

/// Turns messages into requests, and tells how each ended.
class Commands : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxPayloadBytes = 1024;
    static constexpr int burst = 100;
    static constexpr int perSecond = 20;
    /// A card gets through no more than this in a second, and an off must not wait behind more.
    static constexpr int maxWaitingPerDevice = 16;

    explicit Commands(Rack &rack);

    /// The topics that take commands. No message matches two.
    static QStringList filters(const MqttConfig &config);
    /// It ignores messages on any other topic.
    void hear(const Message &message);

signals:
    /// One line of JSON.
    void ended(const QByteArray &result);

private:
    bool isCommand(const QString &topic) const;
    bool isOff(const Message &message);
    bool hasRoomInRate();
    /// Whether a command for which there is no room goes all the same. If not, it is counted.
    bool passesFlood(const Message &message);
    Result<> carryOut(const Message &message, bool hasPassed, Duration queuedAt);
    void forgetOffs(bool relays, bool routes);
    void conclude(const Message &message, const QString &error, Json more = Json::object());

    Rack &m_rack;
    ThrottledLog m_log;
    /// When the commands so far would have been due at the steady rate.
    Duration m_paidUntil{};
    QHash<QString, int> m_waiting;
    int m_dropped = 0;
    std::unique_ptr<Timer> m_floodReport;
    /// The offs that were taken past the rate, since anything last could have undone them.
    QHash<QString, Duration> m_recentOffs;
    /// For each preset that has been asked about, whether it switches something off and no relay
    /// on.
    QHash<QString, bool> m_offPresets;
};

/// What a message on a `set` or `recall` topic asks for.
Result<Request> requestOf(const Message &message, const RackConfig &rack,
                          const PresetIndex &presets);

} // namespace rackpanel::mqtt
