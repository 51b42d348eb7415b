#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/room/edits.h"
#include "core/room/rack_changes.h"
#include "core/storage/storage.h"

#include <QFileInfo>

namespace rackpanel {
namespace {

Result<> restorePresets(Draft &draft, const RoomVersion &version)
{
    const PresetIndex &presets = draft.room().presets;
    const PresetImages kept = presetsOf(version);
    const QMap<QString, QByteArray> digests = presetDigestsOf(version);
    QSet<QString> folders{presets.folders().last()};
    for (const auto &[path, image] : kept.asKeyValueRange()) {
        const QFileInfo file(path);
        if (image.file.digest() != digests[path])
            return Error{
                Text::tr("Nothing was restored: that version's copy of %1 is damaged.").arg(path)};
        const PresetIndex::Entry *now = presets.isFromMemory() ? nullptr : presets.entryAt(path);
        folders << file.path();
        if (image.file.isNull() || !presets.folders().contains(file.path())
            || (now && now->image.file == image.file))
            continue;
        draft.change({path, now ? now->image.file.digest() : QByteArray(), image.file});
        draft.say(Text::tr("Restored the preset in %1").arg(file.fileName()));
    }
    for (const PresetIndex::Entry &entry :
         presets.isFromMemory() ? QList<PresetIndex::Entry>() : presets.files()) {
        if (!entry.preset || kept.contains(entry.path)
            || !folders.contains(QFileInfo(entry.path).path()))
            continue;
        draft.change(removalOf(entry, presets));
        draft.say(Text::tr("Deleted the preset \"%1\"").arg(entry.name));
    }
    return {};
}

} // namespace

RoomEdit restoreVersion(const RoomVersion &version)
{
    return [version](Draft &draft) -> Result<> {
        const Result<QByteArray> bytes = readFile(version.rackCopy);
        if (Result<> replaced = bytes ? draft.replaceRackFile(*bytes, "replaced") : bytes.error();
            !replaced)
            return replaced;
        const RackConfig &before = draft.room().rack;
        draft.say(Text::tr("Restored the version of %1")
                      .arg(version.time.toString("yyyy-MM-dd HH:mm:ss")));
        draft.plan().lines += changesBetween(before, draft.rack());
        // Any number may have meant another cable then.
        draft.plan().renumbered = textsOf(draft.rack().devices(), &DeviceConfig::id);
        return version.presetList.isEmpty() ? Result<>() : restorePresets(draft, version);
    };
}

RoomEdit emptyRack()
{
    return [](Draft &draft) {
        draft.say(Text::tr("Made this rack"));
        return draft.replaceRackFile(toBytes(RackConfig()), "replaced");
    };
}

RoomEdit replaceUnreadableRack()
{
    return [](Draft &draft) -> Result<> {
        const Room &room = draft.room();
        if (room.trouble.isEmpty())
            return Error{Text::tr("The rack file can be read again, so it stays.")};
        draft.say(Text::tr("Replaced the rack file that could not be read"));
        const QByteArray &source = room.rack.source;
        return draft.replaceRackFile(source.isEmpty() ? toBytes(room.rack) : source, "unreadable");
    };
}

} // namespace rackpanel
