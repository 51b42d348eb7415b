#pragma once

#include "core/base/shared_task.h"
#include "core/presets/preset_index.h"
#include "core/storage/disk.h"

#include <QObject>

namespace rackpanel {

/// A rack's presets in memory. Only refreshNow() waits for the disk.
class PresetCache : public QObject
{
    Q_OBJECT

public:
    /// The presets of `rackFile`'s last good version serve for those that are broken or gone.
    PresetCache(const QStringList &folders, const QString &rackFile, Disk &disk);

    /// As of the last refresh that has ended.
    const PresetIndex &index() const { return m_index; }
    /// `done` runs once, perhaps before this returns, unless the cache is gone by then.
    void refresh(const SharedTask::Done &done = {}) { m_reading.request(done); }
    const PresetIndex &refreshNow();
    /// Calls refresh() now, and whenever a file changes.
    void watch();

    /// Runs `check` on another thread, and passes its result to `done`.
    template <typename Check, typename Done>
    void examine(Check check, Done done)
    {
        m_checkQueue->run(std::bind_front(std::move(check), m_index), std::move(done));
    }

    /// While an edit is written, the index stays as it is. So it changes together with the rack.
    /// `current` serves meanwhile if nothing has been read yet.
    void freeze(const PresetIndex &current);
    /// Takes the index that the edit has left. The caller emits changed().
    void thaw(const PresetIndex &index);

signals:
    void changed();

private:
    void read(const SharedTask::Done &done);
    void adopt(const PresetIndex &index);

    PresetIndex m_index;
    /// Counts each freeze() and thaw(), so it is odd between them.
    quint64 m_freezes = 0;
    SharedTask m_reading{[this](const SharedTask::Done &done) { read(done); }};
    std::unique_ptr<DiskQueue> m_readQueue;
    std::unique_ptr<DiskQueue> m_checkQueue;
};

/// PresetIndex::rescanned(), which at first also takes in the rack's last good presets.
PresetIndex withLastGood(PresetIndex presets);

} // namespace rackpanel
