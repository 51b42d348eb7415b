#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/labels/hub_text.h"
#include "core/model/comparison.h"
#include "core/room/edits.h"

#include <QFileInfo>

namespace rackpanel::cli {
namespace {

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

void finishWithFile(CommandContext &context, const QString &text, const QString &path,
                    ExitStatus status = Success)
{
    context.sayJson(wrapped("file", Json::string(path)));
    context.tell(text + ' ' + path);
    context.finish(status);
}

/// Makes the edit, and then prints `text` and the path of the preset's file.
Result<> editPreset(CommandContext &context, const RoomEdit &edit, const QString &text,
                    const QString &oldPath = {}, ExitStatus status = Success)
{
    return context.edit(edit, [=, &context](const Saved &saved) {
        finishWithFile(context, text, saved.file.isEmpty() ? oldPath : saved.file, status);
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

/// What `old` sets of the coverage and the devices have not told. To drop it would leave a relay on
/// at every later recall.
QList<Change> unknownChanges(const Preset &old, const QList<Coverage> &coverage,
                             const RackState &state)
{
    QList<Change> unknown;
    for (Change change : toChanges(old.parts)) {
        const DeviceConfig *device = state.config.device(change.device);
        change.device = device ? device->id : QString();
        const auto covered = std::ranges::find(coverage, change.device, &Coverage::device);
        if (covered != coverage.end() && !currentValue(change, state)
            && (change.isSetting() || covered->channels.contains(change.number)))
            unknown << change;
    }
    return unknown;
}

void writeSnapshot(CommandContext &context, const QList<Coverage> &coverage, const Preset &listed)
{
    const Snapshot snapshot = takeSnapshot(coverage, context.state());
    for (const QString &line : snapshot.leftOut)
        context.warn(line);
    if (snapshot.parts.isEmpty()) {
        context.fail(DeviceFailure, Text::tr("Nothing is known, so nothing was saved."));
        return;
    }
    const auto save = [name = listed.name, force = context.invocation().has("force"), coverage,
                       parts = snapshot.parts, state = context.state()](Draft &draft) -> Result<> {
        const Result<Preset> old = presetToSave(name, force, draft.room().presets);
        if (!old)
            return old.error();
        if (old->file.isEmpty())
            return addPreset({.name = name, .parts = parts})(draft);
        const QList<Change> unknown = unknownChanges(*old, coverage, state);
        if (!unknown.isEmpty())
            draft.plan().cautions
                << Text::tr("What is not known stays as \"%1\" had it.").arg(name);
        return changePreset(old->file, [&](Preset &preset) {
            replaceParts(preset.parts, toParts(toChanges(parts) + unknown));
            return Result<>();
        })(draft);
    };
    context.failOn(editPreset(context, save, Text::tr("Saved \"%1\" as").arg(listed.name),
                              listed.file, snapshot.leftOut.isEmpty() ? Success : DeviceFailure));
}

} // namespace

Result<> savePreset(CommandContext &context)
{
    const Result<Preset> preset = warnedOf(
        context, presetToSave(context.arguments().first().trimmed(),
                              context.invocation().has("force"), context.presets().index()));
    const Result<QList<Coverage>> coverage = preset ? coverageOf(context) : preset.error();
    if (!coverage)
        return coverage.error();
    const QStringList ids = textsOf(*coverage, &Coverage::device);
    // Read the settings too, since a running timer may be saved as its stored delay.
    context.rack().read(ids, Device::Depth::Settings, &context, [&context, coverage, preset] {
        writeSnapshot(context, *coverage, *preset);
    });
    return {};
}

Result<> renameNamedPreset(CommandContext &context)
{
    const Result<Preset> preset = namedPreset(context);
    if (!preset)
        return preset.error();
    if (Result<> idle = checkRenamable(preset->name, context.rack().sequencer().running()); !idle)
        return idle;
    return editPreset(context, renamePreset(preset->file, context.arguments().last().trimmed()),
                      Text::tr("Renamed. The file is"), preset->file);
}

Result<> duplicatePreset(CommandContext &context)
{
    const Result<Preset> listed = namedPreset(context);
    if (!listed)
        return listed.error();
    const auto copy = [file = listed->file,
                       name = context.arguments().last().trimmed()](Draft &draft) -> Result<> {
        Result<Preset> preset = readPreset(file);
        if (!preset)
            return preset.error();
        preset->name = name;
        preset->shortcut = 0;
        return addPreset(*preset)(draft);
    };
    return editPreset(context, copy, Text::tr("Copied to"));
}

Result<> deleteNamedPreset(CommandContext &context)
{
    using enum CommandContext::IfBreaking;
    const Result<Preset> preset = namedPreset(context);
    if (!preset)
        return preset.error();
    // Given a file name, delete only that file. Given a preset name, delete identical copies too.
    const bool isByName = context.presets().index().contains(context.arguments().first());
    return context.edit(
        deletePreset(preset->file, isByName ? Duplicates::Too : Duplicates::Keep),
        [&context](const Saved &saved) {
            finishWithFile(context, Text::tr("Deleted. A copy is kept as"), saved.copy);
        },
        context.invocation().has("force") ? Warn : Refuse);
}

Result<> listPresets(CommandContext &context)
{
    const PresetIndex presets = context.presets().index().rescanned();
    if (Result<> reached = presets.checkReach(); !reached && presets.entries().isEmpty())
        return reached;
    for (const PresetIndex::Entry &entry : presets.entries()) {
        if (warnedOf(context, entry.preset))
            context.tell(entry.name);
        else
            context.warn(entry.preset.error().text);
    }
    context.sayJson(presetsJson(presets));
    context.finish();
    return {};
}

Result<> importPreset(CommandContext &context)
{
    const auto import = [bytes = *context.input(), path = context.arguments().first(),
                         device = context.namedDevice()](Draft &draft) -> Result<> {
        const Room &room = draft.room();
        const Result<Preset> preset = isHubText(bytes)
                                          ? presetOfHubText(bytes, path, room.rack, device)
                                          : parsePreset(bytes, path);
        if (!preset)
            return preset.error();
        draft.plan().cautions = remarksOn(*preset);
        if (const Result<Request> fits = recallRequest(*preset, room.rack, &room.presets);
            !fits && preset->doubts.isEmpty())
            draft.plan().cautions << Text::tr("It cannot be recalled on this rack as it is. %1")
                                         .arg(fits.error().text);
        return addPreset(*preset)(draft);
    };
    return editPreset(context, import, Text::tr("Imported as"));
}

Result<> exportPreset(CommandContext &context)
{
    const PresetIndex presets = context.presets().index().rescanned();
    const Result<Preset> listed = presets.findByNameOrFile(context.arguments().first());
    const Result<Preset> preset = warnedOf(context, listed ? readPreset(listed->file) : listed);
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
    Result<> written = exportPresetTo(path, toBytes(*preset), presets);
    if (written)
        finishWithFile(context, Text::tr("Exported to"), path);
    return written;
}

} // namespace rackpanel::cli
