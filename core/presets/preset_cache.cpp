#include "core/presets/preset_cache.h"

#include "core/storage/file_watch.h"

namespace rackpanel {

PresetCache::PresetCache(const QStringList &folders, const QString &rackFile, Disk &disk)
    : m_index(folders, rackFile),
      m_readQueue(disk.createQueue(Disk::Use::Read)),
      m_writeQueue(disk.createQueue(Disk::Use::Sync)),
      m_checkQueue(disk.createQueue(Disk::Use::Read))
{
}

void PresetCache::read(const SharedTask::Done &done)
{
    const auto scan = [known = m_index]() mutable {
        if (const std::optional<RoomVersion> version =
                known.isScanned() || known.rackFile().isEmpty() ? std::nullopt
                                                                : lastGoodVersion(known.rackFile()))
            known.remember(presetsOf(*version));
        return known.rescanned();
    };
    m_readQueue->run(scan, [this, done](const PresetIndex &index) {
        if (std::exchange(m_index, index).revision() != index.revision())
            emit changed();
        done({});
    });
}

void PresetCache::watch()
{
    refresh();
    connect(new FileWatch(m_index.folders(), this, "*.json"), &FileWatch::changed, this,
            [this] { refresh(); });
}

void PresetCache::write(const std::function<Result<QString>(PresetLibrary &)> &work,
                        const std::function<void(const Result<QString> &)> &done)
{
    m_writeQueue->run(
        [work, known = m_index] {
            PresetLibrary library(known);
            return work(library);
        },
        [this, done](const Result<QString> &result) {
            refresh([done, result](const Result<> &) { done(result); });
        });
}

} // namespace rackpanel
