#pragma once

#include "core/model/targets.h"
#include "core/remote/web/answers.h"

#include <map>

namespace rackpanel::web {

/// Keeps a delayed, repeated or reordered HTTP request from switching anything. The sender stamps
/// each with "RUN TIME SENDER COUNT", taking RUN and TIME from the event stream's heartbeats.
class TapGuard
{
public:
    explicit TapGuard(const Clock &clock);

    /// A random id for each start of the holder, since a new holder remembers no earlier request.
    const QByteArray &run() const { return m_run; }

    struct Pass
    {
        /// Answers the request and any duplicates of it.
        Reply reply;
        /// Fails if a later tap of the same sender has set the same targets. Call it before acting.
        std::function<Result<>(const Request &, const RackConfig &)> checkTurn;
    };

    /// Sets the time of the tap in `origin`. Returns nothing for a duplicate, malformed or refused
    /// request, which this class then answers itself.
    std::optional<Pass> checkStamp(const QByteArray &stamp, const QString &keyName,
                                   const Reply &reply, Origin &origin);

private:
    struct Tap
    {
        Duration arrived{};
        std::optional<HttpAnswer> answer;
        QList<Reply> waiting;
        /// Empty for a stop, and for a refused request.
        Targets subjects;
    };
    /// A key's name, a sender, and a count.
    using Id = std::tuple<QString, QString, qint64>;

    Result<> checkTurn(const Id &id, const Request &request, const RackConfig &rack);

    const Clock &m_clock;
    QByteArray m_run;
    std::map<Id, std::shared_ptr<Tap>> m_taps;
};

} // namespace rackpanel::web
