#include "tests/support/simulated_disk.h"

#include "tests/support/disk_faults.h"
#include "tests/support/scratch.h"

namespace rackpanel::test {

class SimulatedDisk::Queue final : public DiskQueue
{
public:
    Queue(SimulatedDisk &disk, Use use)
        : m_disk(disk), m_use(use), m_timer(disk.m_clock.createTimer([this] { finishFirst(); }))
    {
    }
    ~Queue() override
    {
        while (!m_jobs.isEmpty())
            workOnFirst();
    }
    Q_DISABLE_COPY_MOVE(Queue)

private:
    Duration time() const
    {
        return m_use == Use::Read ? m_disk.readTime : m_use == Use::Sync ? m_disk.syncTime : 0us;
    }

    void post(std::function<void()> work, std::function<void()> done) override
    {
        m_jobs.append({std::move(work), std::move(done)});
        m_disk.m_writes += m_use == Use::Read ? 0 : 1;
        if (m_jobs.size() == 1 && time() == 0us)
            finishFirst();
        else if (m_jobs.size() == 1)
            m_timer->start(time());
    }

    std::function<void()> workOnFirst()
    {
        const auto [work, done] = m_jobs.takeFirst();
        m_disk.m_writes -= m_use == Use::Read ? 0 : 1;
        std::optional<DiskFault> full;
        if (m_disk.isFull)
            full.emplace(fullDisk());
        if (!m_disk.dropsWork)
            work();
        return done;
    }

    void finishFirst()
    {
        const std::function<void()> done = workOnFirst();
        if (!m_jobs.isEmpty())
            m_timer->start(time());
        done();
    }

    SimulatedDisk &m_disk;
    Use m_use;
    QList<std::pair<std::function<void()>, std::function<void()>>> m_jobs;
    std::unique_ptr<Timer> m_timer;
};

std::unique_ptr<DiskQueue> SimulatedDisk::createQueue(Use use)
{
    return std::make_unique<Queue>(*this, use);
}

} // namespace rackpanel::test
