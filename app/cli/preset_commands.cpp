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

Result<Preset> warnedOf(Run &run, Result<Preset> preset)
{
    for (const QString &warning : preset ? preset->warnings : QStringList())
        run.warn(warning);
    return preset;
}

Result<Preset> namedPreset(Run &run)
{
    return warnedOf(run, run.presets().index().findByNameOrFile(run.arguments().first()));
}

/// Finishes the run with the file that was written. The user sees it after `text`.
Written finishingWithFile(Run &run, const QString &text, ExitStatus status = Success)
{
    return run.unlessEnded([&run, text, status](const Result<QString> &path) {
        if (!path) {
            run.failOn(path.error());
            return;
        }
        run.wantsJson() ? run.sayJson(wrapped("file", Json::string(*path)))
                        : run.say(text + ' ' + *path);
        run.finish(status);
    });
}

Result<QList<Coverage>> coverageOf(const Run &run)
{
    QList<Coverage> coverage;
    for (const QString &choice :
         run.call().has("only") ? run.call().options["only"] : run.devices()) {
        const bool whole = run.config().device(choice) || !choice.contains(':');
        const Result<const DeviceConfig *> found =
            run.config().resolve(whole ? choice : choice.section(':', 0, -2));
        if (!found)
            return found.error();
        const DeviceConfig &device = **found;
        auto place = std::ranges::find(coverage, device.id, &Coverage::device);
        if (place == coverage.end())
            place = coverage.insert(place, {device.id, {}, run.call().has("settings")});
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

void writeSnapshot(Run &run, const QList<Coverage> &coverage, const QString &name)
{
    const Snapshot snapshot = takeSnapshot(coverage, run.state());
    for (const QString &line : snapshot.leftOut)
        run.warn(line);
    if (snapshot.parts.isEmpty()) {
        run.fail(DeviceFailure, Text::tr("Nothing is known, so nothing was saved."));
        return;
    }
    const auto write = [name, force = run.call().has("force"),
                        parts = snapshot.parts](PresetLibrary &library) -> Result<QString> {
        Result<Preset> preset = presetToSave(name, force, library.refresh());
        if (preset && !preset->file.isEmpty())
            preset = readPreset(preset->file);
        if (!preset)
            return preset.error();
        replaceParts(preset->parts, parts);
        return library.replace(*preset);
    };
    run.presets().write(write,
                        finishingWithFile(run, Text::tr("Saved \"%1\" as").arg(name),
                                          snapshot.leftOut.isEmpty() ? Success : DeviceFailure));
}

Result<> saveNow(Run &run)
{
    const Result<Preset> preset =
        warnedOf(run, presetToSave(run.arguments().first().trimmed(), run.call().has("force"),
                                   run.presets().index()));
    const Result<QList<Coverage>> coverage = preset ? coverageOf(run) : preset.error();
    if (!coverage)
        return coverage.error();
    QStringList ids;
    for (const Coverage &each : *coverage)
        ids << each.device;
    // With the settings, since a running timer may be saved as its stored delay.
    run.rack().read(ids, Device::Depth::Settings, &run,
                    [&run, coverage, name = preset->name] { writeSnapshot(run, *coverage, name); });
    return {};
}

/// It goes on without its caller, so that the rack file and the presets stay in step.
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

Result<> renameNow(Run &run)
{
    const Result<Preset> preset = namedPreset(run);
    if (!preset)
        return preset.error();
    if (Result<> idle = checkRenamable(preset->name, run.rack().sequencer().running()); !idle)
        return idle;
    // Nobody can tell what the file means to recall.
    if (const QString &trouble = run.rack().document().trouble(); !trouble.isEmpty())
        return Error{Text::tr("Nothing is renamed while the rack file cannot be read.")};
    renameEverywhere(run.rack(), run.presets(), *preset, run.arguments().last().trimmed(),
                     finishingWithFile(run, Text::tr("Renamed. The file is")));
    return {};
}

Result<> duplicateNow(Run &run)
{
    const Result<Preset> listed = namedPreset(run);
    if (!listed)
        return listed.error();
    const auto write = [file = listed->file, name = run.arguments().last().trimmed()](
                           PresetLibrary &library) -> Result<QString> {
        Result<Preset> preset = readPreset(file);
        if (!preset)
            return preset.error();
        preset->name = name;
        preset->shortcut = 0;
        return library.add(*preset);
    };
    run.presets().write(write, finishingWithFile(run, Text::tr("Copied to")));
    return {};
}

Result<> deleteNow(Run &run)
{
    const Result<Preset> preset = namedPreset(run);
    if (!preset)
        return preset.error();
    // Whoever names a file means that file alone.
    const PresetLibrary::Twins twins = run.presets().index().contains(run.arguments().first())
                                           ? PresetLibrary::Twins::Too
                                           : PresetLibrary::Twins::Keep;
    const Written finish = finishingWithFile(run, Text::tr("Deleted. A copy is kept as"));
    run.presets().write([file = preset->file,
                         twins](PresetLibrary &library) { return library.remove(file, twins); },
                        run.unlessEnded([&run, finish](const Result<QString> &kept) {
                            for (const QString &line :
                                 kept ? missingPresets(run.config(), run.presets().index())
                                      : QStringList())
                                run.warn(line);
                            finish(kept);
                        }));
    return {};
}

Result<> importNow(Run &run)
{
    const QString &path = run.arguments().first();
    const Result<Preset> preset =
        warnedOf(run, isHubText(*run.input())
                          ? presetOfHubText(*run.input(), path, run.config(), run.namedDevice())
                          : parsePreset(*run.input(), path));
    if (!preset)
        return preset.error();
    if (const Result<Request> fits =
            recallRequest(*preset, run.config(), {}, finderIn(run.presets().index()));
        !fits)
        run.warn(
            Text::tr("It cannot be recalled on this rack as it is. %1").arg(fits.error().text));
    run.presets().write([preset](PresetLibrary &library) { return library.add(*preset); },
                        finishingWithFile(run, Text::tr("Imported as")));
    return {};
}

Result<> afterReadingPresets(Run &run, Result<> (*next)(Run &))
{
    run.withPresets(next, Run::Urgency::CanWait);
    return {};
}

} // namespace

Result<> listPresets(Run &run)
{
    const PresetIndex presets = run.presets().index().rescanned();
    for (const PresetIndex::Entry &entry : presets.entries()) {
        if (warnedOf(run, entry.preset))
            run.tell(entry.name);
        else
            run.warn(entry.preset.error().text);
    }
    if (run.wantsJson())
        run.sayJson(presetsJson(presets));
    run.finish();
    return {};
}

Result<> savePreset(Run &run)
{
    return afterReadingPresets(run, saveNow);
}

Result<> renamePreset(Run &run)
{
    return afterReadingPresets(run, renameNow);
}

Result<> duplicatePreset(Run &run)
{
    return afterReadingPresets(run, duplicateNow);
}

Result<> deletePreset(Run &run)
{
    return afterReadingPresets(run, deleteNow);
}

Result<> importPreset(Run &run)
{
    return afterReadingPresets(run, importNow);
}

Result<> exportPreset(Run &run)
{
    PresetLibrary library(run.presets().index());
    const Result<Preset> preset = warnedOf(run, library.find(run.arguments().first()));
    if (!preset)
        return preset.error();
    const QString &path = run.arguments().last();
    if (path == "-") {
        run.sayData(QString::fromUtf8(toBytes(*preset)));
        run.finish();
        return {};
    }
    if (QFileInfo::exists(path) && !run.call().has("force"))
        return Error{Text::tr("%1 exists. Add --force to overwrite it.").arg(path)};
    const Result<> written = library.exportTo(path, toBytes(*preset));
    finishingWithFile(run,
                      Text::tr("Exported to"))(written ? Result<QString>(path) : written.error());
    return {};
}

} // namespace rackpanel::cli
