#include "core/room/version_keeping.h"

#include "core/base/text.h"
#include "core/room/rack_changes.h"
#include "core/storage/journal.h"

#include <QDir>

namespace rackpanel {
namespace {

using Digests = QMap<QString, QByteArray>;

Digests digestsOf(const PresetIndex &presets)
{
    Digests digests;
    for (const PresetIndex::Entry &entry : presets.files())
        digests[entry.path] = entry.image.file.digest();
    return digests;
}

/// Far quicker than a first scan, which a one-shot command should not have to wait for.
Digests digestsIn(const QStringList &folders)
{
    Digests digests;
    for (const QDir folder : folders) {
        for (const QString &name : folder.entryList({"*.json"}, QDir::Files, QDir::Unsorted))
            digests[folder.filePath(name)] = digestOfFile(folder.filePath(name));
    }
    return digests;
}

bool has(const std::optional<RoomVersion> &version, const RackConfig &rack, const Digests &presets)
{
    return version && !version->presetList.isEmpty()
           && digestOfFile(version->rackCopy) == FileImage::digestOf(rack.source)
           && presetDigestsOf(*version) == presets;
}

QList<EditLine> presetChanges(const Digests &before, const PresetIndex &presets)
{
    QList<EditLine> lines;
    for (const PresetIndex::Entry &entry : presets.files()) {
        if (before.value(entry.path) != entry.image.file.digest())
            lines.append({(before.contains(entry.path) ? Text::tr("Changed the preset \"%1\"")
                                                       : Text::tr("Added the preset \"%1\""))
                              .arg(entry.name)});
    }
    const Digests now = digestsOf(presets);
    for (const QString &path : before.keys()) {
        // A holder that came by another path may have had a further folder.
        if (const QFileInfo file(path);
            !now.contains(path) && presets.folders().contains(file.path()))
            lines.append({Text::tr("Deleted the preset in %1").arg(file.fileName())});
    }
    return lines;
}

void keepVersion(const Room &room, const QList<EditLine> &lines, const QString &by)
{
    if (!room.path.file.isEmpty() && !room.rack.source.isEmpty()
        && !has(lastGoodVersion(room.path.file), room.rack, digestsOf(room.presets)))
        std::ignore = keepRoomVersion(
            room.path.file,
            {.text = summaryOf(lines), .by = by, .devices = room.rack.devices().size()},
            room.rack.source, room.presets.images());
}

} // namespace

QString editorByHand()
{
    return Text::tr("by hand in the file");
}

Applied applyPlan(const Room &room, const Plan &plan, const QString &by)
{
    Applied applied{keepEditsByHand(room), commitFiles(room.journalPath(), plan.files),
                    reread(room)};
    if (applied.committed && *applied.committed)
        keepVersion(applied.room, plan.lines, by);
    return applied;
}

QList<EditLine> keepEditsByHand(Room room)
{
    room = withFreshRack(std::move(room));
    const std::optional<RoomVersion> newest = lastGoodVersion(room.path.file);
    // An emptied file must not take the last good version's place.
    if (room.path.file.isEmpty() || room.rack.devices().isEmpty()
        || (!room.presets.isScanned() && has(newest, room.rack, digestsIn(room.presets.folders()))))
        return {};
    room = reread(std::move(room));
    if (has(newest, room.rack, digestsOf(room.presets)))
        return {};
    const Result<RackConfig> before = newest ? rackOf(*newest, room.path.file) : Error{};
    QList<EditLine> lines = before ? changesBetween(*before, room.rack) : QList<EditLine>();
    if (newest && !newest->presetList.isEmpty())
        lines += presetChanges(presetDigestsOf(*newest), room.presets);
    if (lines.isEmpty())
        keepVersion(room, {{Text::tr("As it was found")}}, {});
    else
        keepVersion(room, lines, editorByHand());
    return lines;
}

} // namespace rackpanel
