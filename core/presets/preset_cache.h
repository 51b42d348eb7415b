#pragma once

#include "core/base/shared_task.h"
#include "core/presets/preset_library.h"
#include "core/storage/disk.h"

namespace rackpanel {

/// A rack's presets in memory. All file access happens on other threads.
class PresetCache : public QObject
{
    Q_OBJECT

public:
    /// The presets of `rackFile`'s last good version serve for those that are broken or gone.
    PresetCache(const QStringList &folders, const QString &rackFile, Disk &disk);

    /// As of the last refresh() that has ended.
    const PresetIndex &index() const { return m_index; }
    /// `done` runs once, perhaps before this returns, unless the cache is gone by then.
    void refresh(const SharedTask::Done &done = {}) { m_reading.request(done); }
    /// Calls refresh() now, and whenever a file changes.
    void watch();

    /// Runs `check` on another thread, and passes its result to `done`.
    void examine(const std::function<QStringList(const PresetIndex &)> &check,
                 const std::function<void(const QStringList &)> &done)
    {
        m_checkQueue->run(std::bind_front(check, m_index), done);
    }
    /// Runs `work` on another thread, with a library of these presets. Then the cache is refreshed,
    /// and `done` gets the result.
    void write(const std::function<Result<QString>(PresetLibrary &)> &work,
               const std::function<void(const Result<QString> &)> &done);

signals:
    void changed();

private:
    void read(const SharedTask::Done &done);

    PresetIndex m_index;
    SharedTask m_reading{[this](const SharedTask::Done &done) { read(done); }};
    std::unique_ptr<DiskQueue> m_readQueue;
    std::unique_ptr<DiskQueue> m_writeQueue;
    std::unique_ptr<DiskQueue> m_checkQueue;
};

} // namespace rackpanel
