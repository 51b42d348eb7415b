#pragma once

#include "core/base/clock.h"
#include "core/base/shared_task.h"

#include <QPointer>

namespace rackpanel {

/// Holds each command back until the files that it depends on have been read afresh, since a script
/// may have edited them a moment ago. If the disk is slow, the command goes by what is in memory.
/// Commands keep their order, unless one would wait past its patience for that.
class ReadGate
{
public:
    /// Reads something beside the loop, and then calls its argument.
    using Read = std::function<void(const SharedTask::Done &)>;
    /// It gets the time for Request::queuedAt.
    using Command = std::function<void(Duration queuedAt)>;

    /// For one small file.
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
