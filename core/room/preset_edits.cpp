#include "core/base/text.h"
#include "core/room/edits.h"

#include <QDir>

namespace rackpanel {
namespace {

using Entry = PresetIndex::Entry;

Result<const Entry *> entryAt(const QString &path, const PresetIndex &presets)
{
    if (const Entry *entry = presets.entryAt(path))
        return entry;
    return Error{Text::tr("%1 has been deleted or renamed meanwhile.").arg(path)};
}

/// The bytes to write, if the name is free and they can be read back. `own` is null for a new one.
Result<QByteArray> checkedBytes(const Preset &preset, const Entry *own, const PresetIndex &presets)
{
    if (preset.name.trimmed().isEmpty())
        return Error{Text::tr("A preset needs a name.")};
    if (const QList<const Entry *> named = presets.entriesNamed(preset.name);
        !named.isEmpty() && !(own && sameName(own->name, preset.name)))
        return Error{Text::tr("There is a preset named \"%1\" already.").arg(named.first()->name)};
    return toCheckedBytes(preset);
}

QString deletedPath(const Entry &entry, const PresetIndex &presets)
{
    return QDir(presets.deletedFolder()).filePath(QFileInfo(entry.path).completeBaseName());
}

void repointRack(RackConfig &rack, const QString &from, const QString &to)
{
    const auto repoint = [&](QString &name) { name = sameName(name, from) ? to : name; };
    for (LinkConfig &link : rack.links) {
        for (DeviceConfig &device : link.devices)
            std::ranges::for_each(device.actions, repoint);
    }
    for (ScheduleEntry &entry : rack.schedule)
        repoint(entry.recall);
}

Result<> followRename(Draft &draft, const Entry &renamed, const QString &to)
{
    const Room &room = draft.room();
    const QString &from = renamed.name;
    // If another file keeps the old name, the references stay and now mean that file.
    if (room.presets.entriesNamed(from).size() > 1)
        return {};
    if (Result<> readable = draft.checkRackIsReadable(); !readable)
        return readable;
    if (std::ranges::any_of(usesOfPreset(from, room), [](const Use &use) {
            return use.kind == Use::Kind::Schedule || use.kind == Use::Kind::Button;
        }))
        repointRack(draft.rack(), from, to);
    const auto repointSteps = [&](Json &root) {
        for (Json &step : root.find("steps")->children) {
            if (Json *name = step.find("recall"); name && sameName(name->text, from))
                step.set("recall", Json::string(to));
        }
    };
    for (const Entry &entry : room.presets.files()) {
        if (entry.path == renamed.path || renamed.duplicates.contains(entry.path))
            continue;
        if (entry.preset && recalls(*entry.preset, from)) {
            if (Result<> rewritten = draft.rewrite(entry, repointSteps); !rewritten)
                return rewritten;
        }
        // What is not understood may name it in a way that cannot be followed.
        const bool mayNameIt = !entry.preset || (!entry.isGood() && !recalls(*entry.preset, from));
        if (mayNameIt
            && QString::fromUtf8(entry.image.file.bytes())
                   .contains('"' + from + '"', Qt::CaseInsensitive))
            draft.plan().cautions
                << Text::tr("%1 has a mistake, and may still name \"%2\".").arg(entry.path, from);
        if (entry.lastGood && recalls(*entry.lastGood, from))
            return Error{
                Text::tr("The preset keeps its name, since the last good version of \"%1\" "
                         "recalls it. Mend that first. %2")
                    .arg(entry.name, entry.preset ? firstText(entry.preset->doubts)
                                                  : entry.preset.error().text)};
    }
    return {};
}

} // namespace

FileEdit removalOf(const Entry &entry, const PresetIndex &presets)
{
    return {.path = entry.path,
            .before = entry.image.file.digest(),
            .copyTo = deletedPath(entry, presets)};
}

RoomEdit addPreset(const Preset &preset)
{
    return [preset](Draft &draft) -> Result<> {
        const PresetIndex &presets = draft.room().presets;
        const Result<QByteArray> bytes = checkedBytes(preset, nullptr, presets);
        if (!bytes)
            return bytes.error();
        draft.change(
            {.path = presets.folder(), .after = FileImage(*bytes), .newName = preset.name});
        draft.say(Text::tr("Added the preset \"%1\"").arg(preset.name));
        return {};
    };
}

RoomEdit changePreset(const QString &path, const PresetEdit &change)
{
    return [path, change](Draft &draft) -> Result<> {
        const PresetIndex &presets = draft.room().presets;
        const Result<const Entry *> found = entryAt(path, presets);
        Result<Preset> preset = found ? (*found)->whole() : found.error();
        const Result<> changed = preset ? change(*preset) : preset.error();
        const Result<QByteArray> bytes =
            changed ? checkedBytes(*preset, *found, presets) : changed.error();
        if (!bytes)
            return bytes.error();
        const Entry &entry = **found;
        // A nightly save of the same state must not pile up copies.
        if (*bytes == entry.image.file.bytes())
            return {};
        const bool movesFile = !sameName(entry.name, preset->name) && !entry.isLinked;
        draft.change({path, entry.image.file.digest(), FileImage(*bytes),
                      movesFile ? preset->name : QString(), deletedPath(entry, presets)});
        for (const QString &duplicate : entry.duplicates) {
            const Entry &twin = *presets.entryAt(duplicate);
            // Of a link and its file, each has to stay.
            draft.change(entry.isLinked ? FileEdit{duplicate,
                                                   twin.image.file.digest(),
                                                   FileImage(*bytes),
                                                   {},
                                                   deletedPath(twin, presets)}
                                        : removalOf(twin, presets));
        }
        if (preset->name == entry.name) {
            draft.say(Text::tr("Changed the preset \"%1\"").arg(entry.name));
            return {};
        }
        draft.say(Text::tr(R"(Renamed the preset "%1" to "%2")").arg(entry.name, preset->name));
        return followRename(draft, entry, preset->name);
    };
}

RoomEdit renamePreset(const QString &path, const QString &name)
{
    return changePreset(path, [name](Preset &preset) {
        preset.name = name;
        return Result<>();
    });
}

RoomEdit mendPreset(const Doubt &doubt, Mend how)
{
    return changePreset(doubt.file, [doubt, how](Preset &preset) -> Result<> {
        const Result<Preset> better = mended(preset, doubt, how);
        if (!better)
            return better.error();
        preset = *better;
        return {};
    });
}

RoomEdit deletePreset(const QString &path, Duplicates duplicates)
{
    return [path, duplicates](Draft &draft) -> Result<> {
        const PresetIndex &presets = draft.room().presets;
        const Result<const Entry *> entry = entryAt(path, presets);
        if (!entry)
            return entry.error();
        draft.change(removalOf(**entry, presets));
        for (const QString &duplicate :
             duplicates == Duplicates::Too ? (*entry)->duplicates : QStringList())
            draft.change(removalOf(*presets.entryAt(duplicate), presets));
        draft.say(Text::tr("Deleted the preset \"%1\"").arg((*entry)->name));
        return {};
    };
}

RoomEdit arrangePresets(const QList<Entry> &wanted)
{
    return [wanted](Draft &draft) -> Result<> {
        QHash<QString, PresetPlace> places;
        for (int order = 0; const Entry &entry : wanted) {
            ++order;
            for (const QString &path : QStringList{entry.path} + entry.duplicates)
                places[path] = {entry.place.group, order};
        }
        for (const Entry &entry : draft.room().presets.files()) {
            // A file that does not load may be no preset at all.
            if (!entry.preset || !places.contains(entry.path)
                || entry.preset->place == places[entry.path]
                || concern(entry.preset->doubts, "order") || concern(entry.preset->doubts, "group"))
                continue;
            if (Result<> rewritten =
                    draft.rewrite(entry, [&](Json &root) { writePlace(root, places[entry.path]); });
                !rewritten)
                return rewritten;
        }
        draft.say(Text::tr("Changed the order of the presets"));
        return {};
    };
}

} // namespace rackpanel
