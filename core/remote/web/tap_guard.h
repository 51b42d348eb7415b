#pragma once

#include "core/remote/web/answers.h"

namespace rackpanel::web {

/// Keeps a request that the network has held up, repeated or reordered from switching anything.
/// Its sender stamps it "RUN TIME SENDER COUNT", with the run and the clock of the stream's beats.
class TapGuard
{
public:
    static constexpr std::chrono::milliseconds longestWay{1500};

    explicit TapGuard(const Clock &clock);

    /// Differs each time that a holder starts, since a new one remembers no request.
    const QByteArray &run() const { return m_run; }

    /// Returns the reply to carry the request out with, which also answers its repeats. Otherwise
    /// it has been answered, or will be. An error is a request that came too late.
    Result<std::optional<Reply>> admit(const QByteArray &stamp, const QString &keyName,
                                       const Reply &reply);

private:
    struct Tap
    {
        qint64 count = 0;
        Duration arrived{};
        std::optional<HttpAnswer> answer;
        QList<Reply> waiting;
    };

    const Clock &m_clock;
    QByteArray m_run;
    /// The latest of each key and sender.
    QHash<std::pair<QString, QByteArray>, std::shared_ptr<Tap>> m_latest;
};

} // namespace rackpanel::web
