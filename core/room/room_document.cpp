#include "core/room/room_document.h"

#include "core/config/rack_file.h"
#include "core/storage/file_watch.h"
#include "core/storage/storage.h"

#include <QDir>

namespace rackpanel {
namespace {

/// A network drive that is not mounted leaves an empty folder, but for the schedule's record.
bool hasFolderGone(const QString &path)
{
    const QFileInfo file(path);
    return std::ranges::all_of(
        file.dir().entryList(QDir::AllEntries | QDir::NoDotAndDotDot),
        [&file](const QString &name) { return name.startsWith(file.fileName() + '.'); });
}

} // namespace

RoomDocument::RoomDocument(RackConfig config, Disk &disk, const RackPath &path)
    : m_disk(disk),
      m_room{path, std::move(config)},
      m_presets((path.file.isEmpty() ? RackPath::of(defaultRackPath()) : path).presetFolders(),
                path.file, disk),
      m_readQueue(disk.createQueue(Disk::Use::Read))
{
}

Result<std::unique_ptr<RoomDocument>> RoomDocument::open(const RackPath &path, IfMissing ifMissing,
                                                         Disk &disk)
{
    std::unique_ptr<RoomDocument> document = openAsItIs(path, disk);
    if (ifMissing != IfMissing::StartEmpty && document->m_room.rackDigest.isEmpty()
        && !QFileInfo::exists(path.file)) {
        document->m_room.trouble = readFile(path.file).error().text;
        if (ifMissing == IfMissing::UseLastGood && hasFolderGone(path.file))
            document->takeLastGood();
    }
    if (document->trouble().isEmpty() || !document->config().devices().isEmpty())
        return document;
    return Error{document->trouble()};
}

std::unique_ptr<RoomDocument> RoomDocument::openAsItIs(const RackPath &path, Disk &disk)
{
    auto document = std::make_unique<RoomDocument>(RackConfig{.file = path.file}, disk, path);
    document->m_room = withFreshRack(document->m_room);
    if (!document->trouble().isEmpty())
        document->takeLastGood();
    return document;
}

void RoomDocument::takeLastGood()
{
    const std::optional<RoomVersion> version = lastGoodVersion(path());
    if (const Result<RackConfig> rack = version ? rackOf(*version, path()) : Error{})
        m_room.rack = *rack;
}

PresetCache &RoomDocument::presetsIn(const QStringList &folders)
{
    if (folders.isEmpty() || folders == m_presets.index().folders())
        return m_presets;
    return m_otherPresets.try_emplace(folders, folders, path(), m_disk).first->second;
}

const DeviceConfig &RoomDocument::rulesOf(const DeviceConfig &device) const
{
    const auto earlier = m_understood.constFind(device.id);
    return device.heldBy.isEmpty() || earlier == m_understood.cend() ? device : *earlier;
}

Room RoomDocument::room() const
{
    Room room = m_room;
    room.presets = m_presets.index();
    return room;
}

void RoomDocument::read(const Done &done)
{
    if (path().isEmpty() || m_saveCount % 2 != 0) {
        done({});
        return;
    }
    m_readQueue->run(std::bind_front(withFreshRack, m_room),
                     [this, done, saveCount = m_saveCount](const Room &room) {
                         // A read that overlaps a save may have found the older content.
                         if (saveCount == m_saveCount)
                             adoptRack(room, false);
                         done({});
                     });
}

void RoomDocument::adoptRack(const Room &room, bool isChanged)
{
    isChanged |= room.rack.source != config().source;
    const bool isTroubleNew = room.trouble != trouble();
    for (const DeviceConfig *device :
         isChanged ? config().devices() : QList<const DeviceConfig *>())
        m_understood[device->id] = DeviceConfig(rulesOf(*device));
    // Others hold on to the devices of a configuration until they are told that it has changed.
    if (isChanged)
        m_room.rack = room.rack;
    m_room.rackDigest = room.rackDigest;
    m_room.isRackFromFile = room.isRackFromFile;
    m_room.trouble = room.trouble;
    if (isChanged)
        emit changed();
    if (isTroubleNew)
        emit troubleChanged();
}

void RoomDocument::freeze(const Room &room, const Plan &plan)
{
    ++m_saveCount;
    m_arePresetsFrozen = std::ranges::any_of(
        plan.files, [this](const FileEdit &file) { return file.path != path() && !file.isSecret; });
    if (m_arePresetsFrozen)
        m_presets.freeze(room.presets);
}

void RoomDocument::thaw(const Room &room, const Plan &plan)
{
    ++m_saveCount;
    const bool werePresetsFrozen = std::exchange(m_arePresetsFrozen, false);
    if (werePresetsFrozen)
        m_presets.thaw(room.presets);
    adoptRack(room, plan.retriesServices || !plan.renumbered.isEmpty());
    if (werePresetsFrozen)
        emit m_presets.changed();
}

void RoomDocument::watch()
{
    m_presets.watch();
    if (path().isEmpty())
        return;
    connect(new FileWatch({path()}, this), &FileWatch::changed, this, [this] { refresh(); });
    if (location().named == path())
        return;
    const auto tell = [this, wasRepointed = std::make_shared<bool>()](bool isRepointed) {
        if (!std::exchange(*wasRepointed, isRepointed) && isRepointed)
            emit repointed();
    };
    connect(new FileWatch({location().named}, this), &FileWatch::changed, this, [this, tell] {
        m_readQueue->run([named = location()] { return named.isRepointed(); }, tell);
    });
}

void RoomDocument::edit(const RackEdit &change, const Requester &by, const Done &saved)
{
    if (!path().isEmpty()) {
        m_writer.edit(
            {.planner = std::bind_front(planOf, ofRack(change)), .by = by},
            [saved](const Result<Saved> &result) { saved(result ? Result<>() : result.error()); });
        return;
    }
    Room edited = m_room;
    const Result<> changed = change(edited.rack);
    const Result<RackConfig> rack = changed ? asSaved(edited.rack) : changed.error();
    if (rack) {
        edited.rack = *rack;
        adoptRack(edited, true);
    }
    saved(rack ? Result<>() : rack.error());
}

} // namespace rackpanel
