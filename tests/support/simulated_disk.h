#pragma once

#include "core/base/clock.h"
#include "core/storage/disk.h"

#include <QtGlobal>

namespace rackpanel::test {

/// Works on real files, on the test's own thread and on simulated time. Work that takes no time is
/// done before the call returns. It must outlive its queues.
class SimulatedDisk final : public Disk
{
public:
    explicit SimulatedDisk(Clock &clock) : m_clock(clock) {}

    std::unique_ptr<DiskQueue> createQueue(Use use) override;
    bool isWriting() const override { return m_writes > 0; }

    Duration readTime{};
    Duration syncTime{};
    /// Each write fails, as with fullDisk().
    bool isFull = false;
    /// No work is done, as when the program has been killed.
    bool dropsWork = false;

private:
    class Queue;

    Clock &m_clock;
    qsizetype m_writes = 0;
};

} // namespace rackpanel::test
