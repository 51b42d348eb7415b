#include "app/cli/commands.h"
#include "core/files/hub_text.h"
#include "core/files/preset_uses.h"
#include "core/files/storage.h"
#include "core/seat/comparison.h"
#include "core/text.h"

#include <QFileInfo>

namespace rackpanel::cli {
namespace {

Result<Preset> warnedOf(Run &run, Result<Preset> preset)
{
    for (const QString &warning : preset ? preset->warnings : QStringList()) {
        if (warning != preset->slip || run.call().command->start != recallPreset)
            run.warn(warning);
    }
    return preset;
}

Result<Preset> namedPreset(Run &run)
{
    return warnedOf(run, run.presets().find(run.arguments().first()));
}

Result<Preset> presetOrFile(const QString &word, const std::optional<QByteArray> &file,
                            PresetLibrary &presets)
{
    if (!file || presets.contains(word))
        return presets.find(word);
    if (isHubText(*file))
        return Error{
            Text::tr("%1 is Videohub text. Make a preset of it first, with rackctl presets import.")
                .arg(word)};
    return parsePreset(*file, word);
}

Result<> finishWithFile(Run &run, const Result<QString> &path, const QString &text)
{
    if (!path)
        return path.error();
    run.wantsJson() ? run.sayJson(wrapped("file", Json::string(*path))) : run.say(text.arg(*path));
    run.finish();
    return {};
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
Result<Preset> presetToSave(Run &run)
{
    const QString name = run.arguments().first().trimmed();
    if (name.isEmpty())
        return Error{Text::tr("A preset needs a name.")};
    if (!run.presets().contains(name))
        return Preset{.name = name};
    if (!run.call().has("force"))
        return Error{
            Text::tr("There is a preset named \"%1\" already. Add --force to overwrite it.")
                .arg(name)};
    Result<Preset> old = run.presets().find(name);
    if (old && old->isSequence())
        return Error{
            Text::tr("\"%1\" is a sequence. Delete it first, or choose another name.").arg(name)};
    return old;
}

void writeSnapshot(Run &run, const QList<Coverage> &coverage)
{
    const Snapshot snapshot = takeSnapshot(coverage, run.state());
    for (const QString &line : snapshot.leftOut)
        run.warn(line);
    if (snapshot.parts.isEmpty()) {
        run.fail(DeviceFailure, Text::tr("Nothing is known, so nothing was saved."));
        return;
    }
    Result<Preset> preset = presetToSave(run);
    if (preset)
        replaceParts(preset->parts, snapshot.parts);
    const Result<QString> path = preset ? run.presets().replace(*preset) : preset.error();
    if (!path) {
        run.fail(WrongCall, path.error().text);
        return;
    }
    run.wantsJson() ? run.sayJson(wrapped("file", Json::string(*path)))
                    : run.say(Text::tr("Saved \"%1\" as %2").arg(preset->name, *path));
    run.finish(snapshot.leftOut.isEmpty() ? Success : DeviceFailure);
}

void sayDifferences(Run &run, const QList<Change> &changes, const QStringList &devices)
{
    const RackState rack = run.state();
    const QList<Difference> found = differences(changes, rack);
    Json list = Json::array();
    for (const Difference &difference : found) {
        const std::optional<Action> now = currentValue(difference.change, rack);
        Json json = toJson(difference.change);
        json.append("now", now ? toJson(*now) : Json());
        json.append("locked", Json::boolean(!difference.obstacle.isEmpty()));
        list.children.push_back(json);
        const DeviceConfig &device = *run.config().device(difference.change.device);
        const QString line = Text::tr("%1, %2: %3 -> %4")
                                 .arg(device.title(), subjectText(difference.change, device),
                                      difference.now, valueText(difference.change.action, device));
        run.tell(difference.obstacle.isEmpty()
                     ? line
                     : Text::tr("%1. Would be skipped. %2").arg(line, difference.obstacle));
    }
    if (run.wantsJson())
        run.sayJson(wrapped("changes", list));
    else if (found.isEmpty())
        run.say(Text::tr("Nothing would change."));
    run.finish(run.warnOfOffline(devices) ? DeviceFailure : Success);
}

} // namespace

Result<> listPresets(Run &run)
{
    run.presets().refresh();
    for (const PresetLibrary::Entry &entry : run.presets().entries()) {
        if (warnedOf(run, entry.preset))
            run.tell(entry.name);
        else
            run.warn(entry.preset.error().text);
    }
    if (run.wantsJson())
        run.sayJson(presetsJson(run.presets()));
    run.finish();
    return {};
}

Result<> savePreset(Run &run)
{
    if (const Result<Preset> preset = warnedOf(run, presetToSave(run)); !preset)
        return preset.error();
    const Result<QList<Coverage>> coverage = coverageOf(run);
    if (!coverage)
        return coverage.error();
    QStringList ids;
    for (const Coverage &each : *coverage)
        ids << each.device;
    // With the settings, since a running timer may be saved as its stored delay.
    run.rack().read(ids, Device::Depth::Settings, &run,
                    [&run, coverage] { writeSnapshot(run, *coverage); });
    return {};
}

bool awaitsSequence(const Invocation &call, const std::optional<QByteArray> &input,
                    PresetLibrary &presets)
{
    if (call.command->start != recallPreset || call.has("dry-run") || call.has("no-wait"))
        return false;
    const Result<Preset> preset = presetOrFile(call.arguments.first(), input, presets);
    return preset && preset->isSequence();
}

Result<> recallPreset(Run &run)
{
    const Result<Preset> preset =
        warnedOf(run, presetOrFile(run.arguments().first(), run.input(), run.presets()));
    Result<Request> request =
        preset ? recallRequest(*preset, run.config(), "rackctl", finderIn(run.presets()))
               : preset.error();
    if (!request)
        return request.error();
    if (request->sequence && !run.namedDevice().isEmpty() && !run.call().has("port"))
        return Error{Text::tr("A sequence runs whole, so --device does not go with it.")};
    if (request->sequence && !run.call().has("dry-run"))
        return runSequence(run, *request);
    if (const std::optional<Sequence> &sequence = request->sequence) {
        for (int number = 0; const Sequence::Step &step : sequence->steps)
            run.tell(Text::tr("Step %1: %2").arg(num(++number), step.text));
    } else if (!run.namedDevice().isEmpty()) {
        request->changes.removeIf([&run](const Change &change) {
            return change.device != run.namedDevice()
                   && run.config().device(change.device)->follows != run.namedDevice();
        });
        if (request->changes.isEmpty())
            return Error{Text::tr("The preset \"%1\" says nothing about %2.")
                             .arg(preset->name, run.namedDevice())};
    }
    if (!run.call().has("dry-run")) {
        run.carryOut(*request);
        return {};
    }
    const QList<Change> changes = netChanges(*request);
    const Device::Depth depth = std::ranges::any_of(changes, &Change::isSetting)
                                    ? Device::Depth::Settings
                                    : Device::Depth::State;
    run.rack().read(devicesOf(changes), depth, &run,
                    [&run, changes] { sayDifferences(run, changes, devicesOf(changes)); });
    return {};
}

Result<> renamePreset(Run &run)
{
    Result<Preset> preset = namedPreset(run);
    if (!preset)
        return preset.error();
    if (Result<> idle = checkRenamable(preset->name, run.rack().sequencer().running()); !idle)
        return idle;
    const QString oldName = std::exchange(preset->name, run.arguments().last().trimmed());
    const auto editRack = std::bind_front(&RackDocument::edit, &run.rack().document());
    return finishWithFile(run,
                          updatePreset(run.presets(), *preset, oldName, run.config(), editRack),
                          Text::tr("Renamed. The file is %1"));
}

Result<> duplicatePreset(Run &run)
{
    Result<Preset> preset = namedPreset(run);
    if (!preset)
        return preset.error();
    preset->name = run.arguments().last().trimmed();
    preset->shortcut = 0;
    return finishWithFile(run, run.presets().add(*preset), Text::tr("Copied to %1"));
}

Result<> deletePreset(Run &run)
{
    const Result<Preset> preset = namedPreset(run);
    const Result<QString> kept = preset ? run.presets().remove(preset->file) : preset.error();
    for (const QString &line : kept ? missingPresets(run.config(), run.presets()) : QStringList())
        run.warn(line);
    return finishWithFile(run, kept, Text::tr("Deleted. A copy is kept as %1"));
}

Result<> importPreset(Run &run)
{
    const QString &path = run.arguments().first();
    const Result<Preset> preset =
        warnedOf(run, isHubText(*run.input())
                          ? presetOfHubText(*run.input(), path, run.config(), run.namedDevice())
                          : parsePreset(*run.input(), path));
    if (!preset)
        return preset.error();
    if (const Result<Request> fits =
            recallRequest(*preset, run.config(), {}, finderIn(run.presets()));
        !fits)
        run.warn(
            Text::tr("It cannot be recalled on this rack as it is. %1").arg(fits.error().text));
    return finishWithFile(run, run.presets().add(*preset), Text::tr("Imported as %1"));
}

Result<> exportPreset(Run &run)
{
    const Result<Preset> preset = namedPreset(run);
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
    const Result<> written = run.presets().exportTo(path, toBytes(*preset));
    return finishWithFile(run, written ? Result<QString>(path) : written.error(),
                          Text::tr("Exported to %1"));
}

} // namespace rackpanel::cli
