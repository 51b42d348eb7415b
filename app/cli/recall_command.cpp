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

void sayDifferences(CommandContext &context, const QList<Change> &changes)
{
    const RackState rack = context.state();
    const QList<Difference> found = differences(changes, rack);
    Json list = Json::array();
    for (const Difference &difference : found) {
        const std::optional<Action> now = currentValue(difference.change, rack);
        Json json = toJson(difference.change);
        json.append("now", now ? toJson(*now) : Json());
        json.append("locked", Json::boolean(!difference.lockReason.isEmpty()));
        list.children.push_back(json);
        const DeviceConfig &device = *context.config().device(difference.change.device);
        const QString line = Text::tr("%1, %2: %3 -> %4")
                                 .arg(device.title(), subjectText(difference.change, device),
                                      difference.now, valueText(difference.change.action, device));
        context.tell(difference.lockReason.isEmpty()
                         ? line
                         : Text::tr("%1. Would be skipped. %2").arg(line, difference.lockReason));
    }
    context.sayJson(wrapped("changes", list));
    if (found.isEmpty())
        context.tell(Text::tr("Nothing would change."));
    context.finishWith(rack.unknownStateReasons(devicesOf(changes)));
}

Result<> compareWithDevices(CommandContext &context, const Request &request)
{
    const Sequence sequence = request.sequence.value_or(Sequence());
    for (int number = 0; const Sequence::Step &step : sequence.steps)
        context.tell(Text::tr("Step %1: %2").arg(num(++number), step.text));
    const QList<Change> changes = netChanges(request);
    const Device::Depth depth = std::ranges::any_of(changes, &Change::isSetting)
                                    ? Device::Depth::Settings
                                    : Device::Depth::State;
    context.rack().read(devicesOf(changes), depth, &context,
                        [&context, changes] { sayDifferences(context, changes); });
    return {};
}

} // namespace

bool recallsEndlessSequence(const Invocation &call, const std::optional<QByteArray> &input,
                            const QStringList &presetFolders)
{
    if (call.command->name != "recall" || call.has("dry-run") || call.has("no-wait"))
        return false;
    const Result<Preset> preset =
        presetOrFile(call.arguments.first(), input, PresetIndex(presetFolders).rescanned());
    return preset && preset->repeat;
}

Result<> recallPreset(CommandContext &context)
{
    const PresetIndex &presets = context.presets().index();
    const Result<Preset> preset =
        presetOrFile(context.arguments().first(), context.input(), presets);
    Result<Request> request =
        preset ? recallRequest(*preset, context.config(), &presets) : preset.error();
    if (!request)
        return request.error();
    if (request->sequence && !context.namedDevice().isEmpty() && !context.invocation().has("port"))
        return Error{Text::tr("A sequence runs whole, so --device does not go with it.")};
    if (!request->sequence && !context.namedDevice().isEmpty()) {
        request->changes.removeIf([&context](const Change &change) {
            return change.device != context.namedDevice()
                   && context.config().device(change.device)->follows != context.namedDevice();
        });
        if (request->changes.isEmpty())
            return Error{Text::tr("The preset \"%1\" says nothing about %2.")
                             .arg(preset->name, context.namedDevice())};
    }
    if (context.invocation().has("dry-run"))
        return compareWithDevices(context, *request);
    if (request->sequence && context.invocation().has("no-wait") && !context.rack().isLive())
        return Error{Text::tr("--no-wait needs a program that holds the rack and goes on with the "
                              "sequence: the window, or rackctl serve.")};
    return context.carryOut(request);
}

} // namespace rackpanel::cli
