#pragma once

#include "core/model/targets.h"
#include "core/remote/web/answers.h"

#include <map>

namespace rackpanel::web {

/// Keeps a request that the network has held up, repeated or reordered from switching anything.
/// Its sender stamps it "RUN TIME SENDER COUNT", with the run and the clock of the stream's beats.
class TapGuard
{
public:
    explicit TapGuard(const Clock &clock);

    /// Differs each time that a holder starts, since a new one remembers no request.
    const QByteArray &run() const { return m_run; }

    struct Pass
    {
        /// It also answers the request's repeats.
        Reply reply;
        /// Refuses what a later tap of the same sender has set already. Call it before acting.
        std::function<Result<>(const Request &, const RackConfig &)> checkTurn;
    };

    /// Sets the time of the tap in `origin`. Returns nothing for a duplicate, malformed or refused
    /// request, which this class then answers itself.
    std::optional<Pass> admit(const QByteArray &stamp, const QString &keyName, const Reply &reply,
                              Origin &origin);

private:
    struct Tap
    {
        Duration arrived{};
        std::optional<HttpAnswer> answer;
        QList<Reply> waiting;
        /// None for a stop, and for what was refused.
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
