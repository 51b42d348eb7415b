#pragma once

#include "core/seat/console.h"

#include <chrono>
#include <memory>

namespace rackpanel::cli {

/// Standard output and error, written by a thread of their own. A stopped terminal or a full pipe
/// blocks whoever writes to it, and that must never be the loop that runs the rack. Qt's own
/// messages go this way too. There is one in a process.
class AsyncOutput : public QObject
{
    Q_OBJECT

public:
    AsyncOutput();
    ~AsyncOutput() override;

    /// Never waits.
    void write(Console::Stream stream, const QString &text);
    /// For a command that never ends: once so much is waiting, further lines are counted instead.
    void limitBacklog(qsizetype bytes);
    /// Waits until everything is written, or for so long.
    void drain(std::optional<std::chrono::milliseconds> patience = {});
    /// Whether a write to standard output has failed.
    bool isBroken() const;

signals:
    /// A write to standard output has failed for the first time. Later lines are still tried.
    void broke(bool hasLostReader);

private:
    class Queue;

    /// Shared with the thread, which a blocked write can keep alive to the end of the process.
    std::shared_ptr<Queue> m_queue;
};

} // namespace rackpanel::cli
