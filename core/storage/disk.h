#pragma once

#include <functional>
#include <memory>
#include <optional>

namespace rackpanel {

/// Does file work in order, on another thread. Destroying the queue waits for the work, and drops
/// the results.
class DiskQueue
{
public:
    virtual ~DiskQueue() = default;

    /// `work` runs on another thread, so it must own what it uses. Then `done` gets its result on
    /// this one.
    template <typename Work, typename Done>
    void run(Work work, Done done)
    {
        const auto result = std::make_shared<std::optional<std::invoke_result_t<Work>>>();
        post([result, work = std::move(work)]() mutable { result->emplace(work()); },
             [result, done = std::move(done)]() mutable {
                 if (*result)
                     done(std::move(**result));
             });
    }

protected:
    virtual void post(std::function<void()> work, std::function<void()> done) = 0;
};

/// A rack's event loop never waits for a disk, since an SD card can take seconds to sync. All its
/// file work goes through here, so tests can make the disk slow on simulated time.
class Disk
{
public:
    enum class Use {
        Read,
        Write, ///< without syncing
        Sync,
    };

    virtual ~Disk() = default;
    /// No queue waits for another.
    virtual std::unique_ptr<DiskQueue> createQueue(Use use) = 0;
    /// Whether any queue has writing to do, or a result of it to deliver.
    virtual bool isWriting() const = 0;

    static Disk &system();
};

} // namespace rackpanel
