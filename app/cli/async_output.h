#pragma once

#include "core/seat/console.h"

#include <chrono>
#include <memory>

namespace rackpanel::cli {

/// Writes standard output, standard error and Qt's messages on a separate thread, so that a stopped
/// terminal or a full pipe never blocks the rack's event loop. Create only one per process.
class AsyncOutput : public QObject
{
    Q_OBJECT

public:
    AsyncOutput();
    ~AsyncOutput() override;

    /// Never blocks.
    void write(Console::Stream stream, const QString &text);
    /// Once more than `bytes` are queued, further lines are dropped and counted.
    void limitBacklog(qsizetype bytes);
    /// Blocks until everything is written, or `patience` has passed.
    void drain(std::optional<std::chrono::milliseconds> patience = {});
    /// Whether a write to standard output has failed.
    bool isBroken() const;

signals:
    /// Emitted on the first failed write to standard output. Later lines are still tried.
    void broke(bool hasLostReader);

private:
    struct Queue;

    /// Shared with the thread, which a blocked write can keep alive to the end of the process.
    std::shared_ptr<Queue> m_queue;
};

} // namespace rackpanel::cli
