#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/labels/hub_text.h"
#include "core/model/comparison.h"
#include "core/presets/preset_uses.h"
#include "core/storage/storage.h"

#include <QFileInfo>

namespace rackpanel::cli {
namespace {

using Written = std::function<void(const Result<QString> &)>;

Result<Preset> warnedOf(CommandContext &context, Result<Preset> preset)
{
    for (const QString &warning : preset ? remarksOn(*preset) : QStringList())
        context.warn(warning);
    return preset;
}

Result<Preset> namedPreset(CommandContext &context)
{
    return warnedOf(context,
                    context.presets().index().findByNameOrFile(context.arguments().first()));
}

/// Returns a callback that prints `text` and the written file's path, and finishes the command.
Written finishingWithFile(CommandContext &context, const QString &text, ExitStatus status = Success)
{
    return context.unlessEnded([&context, text, status](const Result<QString> &path) {
        if (!path) {
            context.failOn(path.error());
            return;
        }
        context.wantsJson() ? context.sayJson(wrapped("file", Json::string(*path)))
                            : context.say(text + ' ' + *path);
        context.finish(status);
    });
}

Result<QList<Coverage>> coverageOf(const CommandContext &context)
{
    QList<Coverage> coverage;
    for (const QString &choice : context.invocation().has("only")
                                     ? context.invocation().options["only"]
                                     : context.devices()) {
        const bool whole = context.config().device(choice) || !choice.contains(':');
        const Result<const DeviceConfig *> found =
            context.config().resolve(whole ? choice : choice.section(':', 0, -2));
        if (!found)
            return found.error();
        const DeviceConfig &device = **found;
        auto place = std::ranges::find(coverage, device.id, &Coverage::device);
        if (place == coverage.end())
            place = coverage.insert(place, {device.id, {}, context.invocation().has("settings")});
        if (whole)
            place->channels = ChannelSet::upTo(device.model->channels());
        for (const QString &word : whole ? QStringList() : choice.section(':', -1).split(',')) {
            const Result<int> number = device.resolve(device.channelKind(), word);
            if (!number)
                return number.error();
            place->channels.insert(*number);
        }
    }
    if (coverage.isEmpty())
        return Error{Text::tr("The rack has no devices, so there is nothing to save.")};
    return coverage;
}

/// The preset that `save` would write over, or a new one.
Result<Preset> presetToSave(const QString &name, bool force, const PresetIndex &presets)
{
    if (name.isEmpty())
        return Error{Text::tr("A preset needs a name.")};
    if (!presets.contains(name))
        return Preset{.name = name};
    if (!force)
        return Error{
            Text::tr("There is a preset named \"%1\" already. Add --force to overwrite it.")
                .arg(name)};
    Result<Preset> old = presets.find(name);
    if (old && old->isSequence())
        return Error{
            Text::tr("\"%1\" is a sequence. Delete it first, or choose another name.").arg(name)};
    return old;
}

void writeSnapshot(CommandContext &context, const QList<Coverage> &coverage, const QString &name)
{
    const Snapshot snapshot = takeSnapshot(coverage, context.state());
    for (const QString &line : snapshot.leftOut)
        context.warn(line);
    if (snapshot.parts.isEmpty()) {
        context.fail(DeviceFailure, Text::tr("Nothing is known, so nothing was saved."));
        return;
    }
    const auto write = [name, force = context.invocation().has("force"),
                        parts = snapshot.parts](PresetLibrary &library) -> Result<QString> {
        Result<Preset> preset = presetToSave(name, force, library.refresh());
        if (preset && !preset->file.isEmpty())
            preset = readPreset(preset->file);
        if (!preset)
            return preset.error();
        replaceParts(preset->parts, parts);
        return library.replace(*preset);
    };
    context.presets().write(
        write, finishingWithFile(context, Text::tr("Saved \"%1\" as").arg(name),
                                 snapshot.leftOut.isEmpty() ? Success : DeviceFailure));
}

Result<> saveNow(CommandContext &context)
{
    const Result<Preset> preset = warnedOf(
        context, presetToSave(context.arguments().first().trimmed(),
                              context.invocation().has("force"), context.presets().index()));
    const Result<QList<Coverage>> coverage = preset ? coverageOf(context) : preset.error();
    if (!coverage)
        return coverage.error();
    QStringList ids;
    for (const Coverage &each : *coverage)
        ids << each.device;
    // Read the settings too, since a running timer may be saved as its stored delay.
    context.rack().read(
        ids, Device::Depth::Settings, &context,
        [&context, coverage, name = preset->name] { writeSnapshot(context, *coverage, name); });
    return {};
}

/// Completes even if the caller goes away, so that the rack file and the presets stay consistent.
void renameEverywhere(Rack &rack, PresetCache &presets, const Preset &listed, const QString &name,
                      const Written &done)
{
    const auto update = std::make_shared<std::optional<PresetUpdate>>();
    const auto write = [update, listed, name](PresetLibrary &library) -> Result<QString> {
        Result<Preset> preset = readPreset(listed.file);
        if (!preset)
            return preset.error();
        preset->name = name;
        return update->emplace(*preset, listed.name, library.refresh()).writePresets(library);
    };
    presets.write(write, [&rack, &presets, update, done](const Result<QString> &path) {
        const RackEdit follow = path && *update ? (*update)->rackEdit(rack.config()) : RackEdit();
        if (!follow) {
            done(path);
            return;
        }
        rack.document().edit(
            follow, [&presets, update = **update, done, path](const Result<> &saved) {
                const auto takeBack = [update, path, saved](PresetLibrary &library) {
                    return update.takeBack(library, *path, saved.error());
                };
                saved ? done(path) : presets.write(takeBack, done);
            });
    });
}

Result<> renameNow(CommandContext &context)
{
    const Result<Preset> preset = namedPreset(context);
    if (!preset)
        return preset.error();
    if (Result<> idle = checkRenamable(preset->name, context.rack().sequencer().running()); !idle)
        return idle;
    // The rack file may refer to this preset, and an unreadable file cannot be updated.
    if (const QString &trouble = context.rack().document().trouble(); !trouble.isEmpty())
        return Error{Text::tr("Nothing is renamed while the rack file cannot be read.")};
    renameEverywhere(context.rack(), context.presets(), *preset,
                     context.arguments().last().trimmed(),
                     finishingWithFile(context, Text::tr("Renamed. The file is")));
    return {};
}

Result<> duplicateNow(CommandContext &context)
{
    const Result<Preset> listed = namedPreset(context);
    if (!listed)
        return listed.error();
    const auto write = [file = listed->file, name = context.arguments().last().trimmed()](
                           PresetLibrary &library) -> Result<QString> {
        Result<Preset> preset = readPreset(file);
        if (!preset)
            return preset.error();
        preset->name = name;
        preset->shortcut = 0;
        return library.add(*preset);
    };
    context.presets().write(write, finishingWithFile(context, Text::tr("Copied to")));
    return {};
}

Result<> deleteNow(CommandContext &context)
{
    const Result<Preset> preset = namedPreset(context);
    if (!preset)
        return preset.error();
    // Given a file name, delete only that file. Given a preset name, delete identical copies too.
    const PresetLibrary::Duplicates duplicates =
        context.presets().index().contains(context.arguments().first())
            ? PresetLibrary::Duplicates::Too
            : PresetLibrary::Duplicates::Keep;
    const Written finish = finishingWithFile(context, Text::tr("Deleted. A copy is kept as"));
    context.presets().write(
        [file = preset->file, duplicates](PresetLibrary &library) {
            return library.remove(file, duplicates);
        },
        context.unlessEnded([&context, finish](const Result<QString> &kept) {
            for (const QString &line :
                 kept ? missingPresets(context.config(), context.presets().index()) : QStringList())
                context.warn(line);
            finish(kept);
        }));
    return {};
}

Result<> importNow(CommandContext &context)
{
    const QString &path = context.arguments().first();
    const Result<Preset> preset =
        warnedOf(context, isHubText(*context.input()) ? presetOfHubText(
                              *context.input(), path, context.config(), context.namedDevice())
                                                      : parsePreset(*context.input(), path));
    if (!preset)
        return preset.error();
    if (const Result<Request> fits =
            recallRequest(*preset, context.config(), &context.presets().index());
        !fits && preset->doubts.isEmpty())
        context.warn(
            Text::tr("It cannot be recalled on this rack as it is. %1").arg(fits.error().text));
    context.presets().write([preset](PresetLibrary &library) { return library.add(*preset); },
                            finishingWithFile(context, Text::tr("Imported as")));
    return {};
}

Result<> afterReadingPresets(CommandContext &context, Result<> (*next)(CommandContext &))
{
    context.withPresets(next, CommandContext::Urgency::CanWait);
    return {};
}

} // namespace

Result<> listPresets(CommandContext &context)
{
    const PresetIndex presets = context.presets().index().rescanned();
    for (const PresetIndex::Entry &entry : presets.entries()) {
        if (warnedOf(context, entry.preset))
            context.tell(entry.name);
        else
            context.warn(entry.preset.error().text);
    }
    if (context.wantsJson())
        context.sayJson(presetsJson(presets));
    context.finish();
    return {};
}

Result<> savePreset(CommandContext &context)
{
    return afterReadingPresets(context, saveNow);
}

Result<> renamePreset(CommandContext &context)
{
    return afterReadingPresets(context, renameNow);
}

Result<> duplicatePreset(CommandContext &context)
{
    return afterReadingPresets(context, duplicateNow);
}

Result<> deletePreset(CommandContext &context)
{
    return afterReadingPresets(context, deleteNow);
}

Result<> importPreset(CommandContext &context)
{
    return afterReadingPresets(context, importNow);
}

Result<> exportPreset(CommandContext &context)
{
    PresetLibrary library(context.presets().index());
    const Result<Preset> preset = warnedOf(context, library.find(context.arguments().first()));
    if (!preset)
        return preset.error();
    const QString &path = context.arguments().last();
    if (path == "-") {
        context.sayData(QString::fromUtf8(toBytes(*preset)));
        context.finish();
        return {};
    }
    if (QFileInfo::exists(path) && !context.invocation().has("force"))
        return Error{Text::tr("%1 exists. Add --force to overwrite it.").arg(path)};
    const Result<> written = library.exportTo(path, toBytes(*preset));
    finishingWithFile(context,
                      Text::tr("Exported to"))(written ? Result<QString>(path) : written.error());
    return {};
}

} // namespace rackpanel::cli
