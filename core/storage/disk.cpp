#include "core/storage/disk.h"

#include "core/base/logging.h"

#include <QElapsedTimer>
#include <QThreadPool>

#include <atomic>

namespace rackpanel {
namespace {

class ThreadQueue final : public DiskQueue
{
public:
    /// `writes`, if not null, counts the unfinished jobs.
    explicit ThreadQueue(std::atomic<int> *writes) : m_writes(writes)
    {
        m_thread.setMaxThreadCount(1);
    }
    ~ThreadQueue() override
    {
        m_thread.waitForDone();
        count(-m_open);
    }
    Q_DISABLE_COPY_MOVE(ThreadQueue)

private:
    void post(std::function<void()> work, std::function<void()> done) override
    {
        count(1);
        // `done` is moved into the queued call, so that it is destroyed on the caller's thread.
        m_thread.start([this, work = std::move(work), done = std::move(done)]() mutable {
            QElapsedTimer timer;
            timer.start();
            work();
            qCDebug(diskLog) << (m_writes ? "a write took" : "a read took") << timer.elapsed()
                             << "ms";
            QMetaObject::invokeMethod(
                &m_loop,
                [this, done = std::exchange(done, {})] {
                    count(-1);
                    done();
                },
                Qt::QueuedConnection);
        });
    }

    void count(int jobs)
    {
        m_open += jobs;
        if (m_writes)
            *m_writes += jobs;
    }

    std::atomic<int> *m_writes;
    int m_open = 0;
    QObject m_loop;
    QThreadPool m_thread;
};

class SystemDisk final : public Disk
{
public:
    std::unique_ptr<DiskQueue> createQueue(Use use) override
    {
        return std::make_unique<ThreadQueue>(use == Use::Read ? nullptr : &m_writes);
    }
    bool isWriting() const override { return m_writes > 0; }

private:
    std::atomic<int> m_writes = 0;
};

} // namespace

Disk &Disk::system()
{
    static SystemDisk disk;
    return disk;
}

} // namespace rackpanel
