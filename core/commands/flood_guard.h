#pragma once

#include "core/model/change.h"

#include <QHash>
#include <QObject>

namespace rackpanel {

class Rack;

/// Limits how fast commands are taken, and how many may wait for one device. A command that
/// switches off or stops a sequence is taken even in a flood.
class FloodGuard : public QObject
{
    Q_OBJECT

public:
    static constexpr int burst = 100;
    static constexpr int perSecond = 20;
    /// A card gets through no more than this in a second.
    static constexpr int maxWaitingPerDevice = 16;

    /// A command that has not been parsed yet, since that could cost too much in a flood.
    struct Message
    {
        /// Equal for identical messages, so that each is parsed only once.
        QString identity;
        std::function<Result<Request>()> parse;
        /// The sequence that it stops, if that is what it does.
        QString stops;
    };

    explicit FloodGuard(Rack &rack);

    /// Whether the rate allows it.
    bool fitsRate(const Message &message, const Origin &origin);
    /// Whether its devices have room for it.
    bool fitsQueues(const Request &request);

signals:
    void dropped(int count, const QString &reason);

private:
    /// What a command switches off: whether that is an output, and a text that names it.
    using Off = std::pair<bool, QString>;

    static std::optional<Off> offOf(const Request &request);
    bool hasRoomInRate();
    /// For a command over the limit: takes it if it switches off, or else counts it as dropped.
    bool takesOverLimit(const std::optional<Off> &off, const Origin &origin);
    void countWaiting(const Request &request, int count);
    void forgetOffs(bool relays, bool outputs);

    Rack &m_rack;
    /// When the commands so far would have been due at the steady rate.
    Duration m_paidUntil{};
    QHash<QString, int> m_waiting;
    int m_dropped = 0;
    std::unique_ptr<Timer> m_report;
    /// When each Off was last taken in a flood. Removed when something may have undone it.
    QHash<Off, Duration> m_recentOffs;
    /// What each message switches off, by Message::identity.
    QHash<QString, std::optional<Off>> m_parsed;
};

} // namespace rackpanel
