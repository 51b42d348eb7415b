#include "core/presets/preset_cache.h"

#include "core/storage/file_watch.h"

namespace rackpanel {

PresetIndex withLastGood(PresetIndex presets)
{
    if (const std::optional<RoomVersion> version =
            presets.isScanned() || presets.rackFile().isEmpty()
                ? std::nullopt
                : lastGoodVersion(presets.rackFile()))
        presets.remember(presetsOf(*version));
    return presets.rescanned();
}

PresetCache::PresetCache(const QStringList &folders, const QString &rackFile, Disk &disk)
    : m_index(folders, rackFile),
      m_readQueue(disk.createQueue(Disk::Use::Read)),
      m_checkQueue(disk.createQueue(Disk::Use::Read))
{
}

void PresetCache::read(const SharedTask::Done &done)
{
    if (m_freezes % 2 != 0) {
        done({});
        return;
    }
    m_readQueue->run(std::bind_front(withLastGood, m_index),
                     [this, done, freezes = m_freezes](const PresetIndex &index) {
                         if (freezes == m_freezes)
                             adopt(index);
                         done({});
                     });
}

const PresetIndex &PresetCache::refreshNow()
{
    // A read that is under way would bring something older.
    m_freezes += 2;
    adopt(m_index.rescanned());
    return m_index;
}

void PresetCache::adopt(const PresetIndex &index)
{
    if (std::exchange(m_index, index).revision() != index.revision())
        emit changed();
}

void PresetCache::freeze(const PresetIndex &current)
{
    ++m_freezes;
    if (!m_index.isScanned())
        adopt(current);
}

void PresetCache::thaw(const PresetIndex &index)
{
    ++m_freezes;
    m_index = index;
}

void PresetCache::watch()
{
    refresh();
    connect(new FileWatch(m_index.folders(), this, "*.json"), &FileWatch::changed, this,
            [this] { refresh(); });
}

} // namespace rackpanel
