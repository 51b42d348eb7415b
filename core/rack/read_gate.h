#pragma once

#include "core/base/clock.h"
#include "core/base/shared_task.h"

#include <QPointer>

namespace rackpanel {

/// Delays each command until the files that it depends on have been read again, since a script may
/// have just edited them. After `patience`, a command runs with what is in memory. Commands keep
/// their order, unless that would make one wait for longer than its `patience`.
class ReadGate
{
public:
    /// Reads something on another thread, and then calls its argument.
    using Read = std::function<void(const SharedTask::Done &)>;
    /// The argument is the value for Origin::queuedAt.
    using Command = std::function<void(Duration queuedAt)>;

    /// Enough to read one small file.
    static constexpr Duration shortPatience = 250ms;

    explicit ReadGate(Clock &clock);

    /// `command` runs once, perhaps before this returns, unless `context` is gone by then.
    void add(const QList<Read> &reads, Duration patience, QObject *context, const Command &command);

private:
    struct Waiting
    {
        QPointer<QObject> context;
        Command command;
        Duration queuedAt{};
        Duration deadline{};
        qsizetype openReads = 0;
    };

    void release();

    Clock &m_clock;
    QList<std::shared_ptr<Waiting>> m_waiting;
    std::unique_ptr<Timer> m_timer;
    bool m_isReleasing = false;
};

} // namespace rackpanel
