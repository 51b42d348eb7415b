#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/labels/hub_text.h"
#include "core/model/comparison.h"

namespace rackpanel::cli {
namespace {

Result<Preset> presetOrFile(const QString &word, const std::optional<QByteArray> &file,
                            const PresetIndex &presets)
{
    if (!file || presets.contains(word))
        return presets.findByNameOrFile(word);
    if (isHubText(*file))
        return Error{
            Text::tr("%1 is Videohub text. Make a preset of it first, with rackctl presets import.")
                .arg(word)};
    return parsePreset(*file, word);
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

Result<> recallNow(Run &run)
{
    const PresetIndex &presets = run.presets().index();
    const Result<Preset> preset = presetOrFile(run.arguments().first(), run.input(), presets);
    for (const QString &warning : preset ? preset->warnings : QStringList()) {
        if (warning != preset->slip)
            run.warn(warning);
    }
    Result<Request> request =
        preset ? recallRequest(*preset, run.config(), "rackctl", finderIn(presets))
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

} // namespace

bool recallsEndlessSequence(const Invocation &call, const std::optional<QByteArray> &input,
                            const QStringList &presetFolders)
{
    if (call.command->start != recallPreset || call.has("dry-run") || call.has("no-wait"))
        return false;
    const Result<Preset> preset =
        presetOrFile(call.arguments.first(), input, PresetIndex(presetFolders).rescanned());
    return preset && preset->repeat;
}

Result<> recallPreset(Run &run)
{
    run.withPresets(recallNow, Run::Urgency::Switches);
    return {};
}

} // namespace rackpanel::cli
