#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/model/recall.h"

namespace rackpanel::cli {
namespace {

/// For a preset that does not fit the rack: what it says itself, without the presets it recalls.
Request asWritten(const Preset &preset, const RackConfig &rack)
{
    Request request{.changes = toChanges(preset.parts)};
    if (!preset.isSequence())
        return request;
    Sequence &sequence = request.sequence.emplace(Sequence{.repeats = preset.repeat});
    for (const PresetStep &step : preset.steps)
        sequence.steps.append({.changes = toChanges(step.parts), .text = toText(step, rack)});
    return request;
}

Json listChanges(CommandContext &context, const QList<Change> &changes, const QString &indent)
{
    Json list = Json::array();
    for (const Change &change : changes) {
        const QString text = toText(change, context.config());
        list.children.emplace_back(toJson(change)).append("text", Json::string(text));
        context.tell(indent + text);
    }
    return list;
}

} // namespace

Result<> showPreset(CommandContext &context)
{
    const PresetIndex presets = context.presets().index().rescanned();
    const Result<Preset> preset = presets.findByNameOrFile(context.arguments().first());
    if (!preset)
        return preset.error();
    const Result<Request> recall = recallRequest(*preset, context.config(), &presets);
    if (!recall)
        context.warn(Text::tr("It cannot be recalled as it is. %1").arg(recall.error().text));
    const Request request = recall ? *recall : asWritten(*preset, context.config());
    Json json = wrapped("name", Json::string(preset->name));
    json.append("changes", listChanges(context, request.changes, {}));
    if (request.sequence) {
        Json steps = Json::array();
        for (int number = 0; const Sequence::Step &step : request.sequence->steps) {
            context.tell(Text::tr("Step %1: %2").arg(num(++number), step.text));
            steps.children.emplace_back(wrapped("text", Json::string(step.text)))
                .append("changes", listChanges(context, step.changes, "  "));
        }
        if (request.sequence->repeats)
            context.tell(Text::tr("Then it starts again."));
        json.append("steps", steps);
        json.append("repeat", Json::boolean(request.sequence->repeats));
    }
    context.sayJson(json);
    context.finish();
    return {};
}

} // namespace rackpanel::cli
