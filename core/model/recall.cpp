#include "core/model/recall.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/presets/preset_index.h"

#include <map>

namespace rackpanel {

QList<Change> toChanges(const PresetPart &part)
{
    QList<Change> changes;
    for (const auto &[output, input] : part.routes.asKeyValueRange())
        changes.append({part.device, output, Route{input}});
    for (const auto &[relay, setting] : part.relays.asKeyValueRange()) {
        if (setting.kind == RelaySetting::Kind::Timer)
            changes.append({part.device, relay, StartTimer{setting.time}});
        else
            changes.append(
                {part.device, relay, SwitchRelay{setting.kind == RelaySetting::Kind::On}});
    }
    for (const auto &[relay, delay] : part.delays.asKeyValueRange())
        changes.append({part.device, relay, StoreDelay{delay}});
    for (const auto &[button, mode] : part.buttons.asKeyValueRange())
        changes.append({part.device, button, StoreButtonMode{mode}});
    return changes;
}

QList<PresetPart> toParts(const QList<Change> &changes)
{
    QList<PresetPart> parts;
    for (const Change &change : changes) {
        auto part = std::ranges::find(parts, change.device, &PresetPart::device);
        if (part == parts.end())
            part = parts.insert(part, {.device = change.device});
        if (const auto *route = change.as<Route>())
            part->routes[change.number] = route->input;
        else if (const auto *relay = change.as<SwitchRelay>())
            part->relays[change.number] = {relay->on ? RelaySetting::Kind::On
                                                     : RelaySetting::Kind::Off};
        else if (const auto *timer = change.as<StartTimer>())
            part->relays[change.number] = {RelaySetting::Kind::Timer, timer->time};
        else if (const auto *delay = change.as<StoreDelay>())
            part->delays[change.number] = delay->delay;
        else if (const auto *mode = change.as<StoreButtonMode>())
            part->buttons[change.number] = mode->mode;
    }
    return parts;
}

namespace {

Result<const DeviceConfig *> deviceWithId(const QString &id, const RackConfig &rack)
{
    if (const DeviceConfig *device = rack.device(id))
        return device;
    const Result<const DeviceConfig *> named = rack.resolve(id);
    return named ? Error{Text::tr(R"("%1" is a device's name. A preset needs its id, "%2".)")
                             .arg(id, (*named)->id)}
                 : named.error();
}

Error errorAt(const Preset &preset, const Json &origin, const Error &cause)
{
    return {Text::tr("%1, line %2: %3").arg(preset.file, num(origin.line), cause.text)};
}

Result<QList<Change>> changesOf(const QList<PresetPart> &parts, const Preset &preset,
                                const RackConfig &rack)
{
    if (!preset.doubts.isEmpty())
        return Error{remarksOn(preset).first()};
    QList<Change> changes;
    for (const PresetPart &part : parts) {
        // An empty part may hold only comments, about a device that is no longer in the rack.
        if (part.isEmpty())
            continue;
        const Result<const DeviceConfig *> found = deviceWithId(part.device, rack);
        if (!found)
            return errorAt(preset, part.origin, found.error());
        const DeviceConfig *device = *found;
        for (Change &change : toChanges(part)) {
            change.device = device->id;
            if (const Result<> valid = checkChange(change, *device); !valid)
                return errorAt(preset, part.origin, valid.error());
            changes << change;
        }
    }
    if (const Result<> agreeing = checkInterlocks(changes, rack); !agreeing)
        return Error{Text::tr("%1: %2").arg(preset.file, agreeing.error().text)};
    return changes;
}

using PresetFinder = std::function<Result<Preset>(const QString &name)>;

/// Expands the presets that a sequence recalls into one list of steps.
class SequenceFlattener
{
public:
    SequenceFlattener(const RackConfig &rack, const PresetFinder &find) : m_rack(rack), m_find(find)
    {
    }

    Result<Sequence> flatten(const Preset &preset)
    {
        if (const Result<> added = addSteps(preset); !added)
            return added.error();
        const Sequence sequence{preset.name, m_steps, preset.repeat, preset.place.group};
        std::chrono::milliseconds waits{};
        for (const Sequence::Step &step : sequence.steps)
            waits += step.wait;
        if (sequence.repeats && waits < Sequence::shortestRound)
            return Error{
                Text::tr("%1: a sequence that repeats must wait at least a second in each round.")
                    .arg(preset.file)};
        if (sequence.repeats && std::ranges::any_of(sequence.changesFrom(0), &Change::isSetting))
            return Error{Text::tr("%1: a sequence that repeats cannot store delays or button "
                                  "modes. That would wear out the card's memory.")
                             .arg(preset.file)};
        return sequence;
    }

private:
    static constexpr int maxDepth = 8;
    static constexpr int maxChanges = 20'000;

    // NOLINTNEXTLINE(misc-no-recursion): no deeper than maxDepth
    Result<> addSteps(const Preset &preset)
    {
        if (!preset.doubts.isEmpty())
            return Error{remarksOn(preset).first()};
        m_trail << preset.name;
        for (const PresetStep &step : preset.steps) {
            const auto at = [&](const Error &cause) { return errorAt(preset, step.origin, cause); };
            const Result<Preset> inner =
                step.kind == PresetStep::Kind::Recall ? recalled(step.recall) : Preset();
            if (!inner)
                return at(inner.error());
            if (step.kind == PresetStep::Kind::Await && !m_rack.device(step.awaited))
                return at(deviceWithId(step.awaited, m_rack).error());
            const qsizetype first = m_steps.size();
            if (Result<> added = inner->isSequence() ? addSteps(*inner)
                                 : step.kind == PresetStep::Kind::Recall
                                     ? add(step, changesOf(inner->parts, *inner, m_rack))
                                     : add(step, changesOf(step.parts, preset, m_rack));
                !added)
                return added;
            if (m_steps.size() > Preset::maxSteps || m_changes > maxChanges)
                return at(
                    {Text::tr(
                         "With all that it recalls, a sequence may have %1 steps and %2 changes.")
                         .arg(num(Preset::maxSteps), num(maxChanges))});
            for (qsizetype each = first; step.optional && each < m_steps.size(); ++each)
                m_steps[each].fallback =
                    m_steps[each].fallback.value_or(static_cast<int>(m_steps.size()));
        }
        m_trail.removeLast();
        return {};
    }

    Result<Preset> recalled(const QString &name)
    {
        if (std::ranges::any_of(m_trail, std::bind_front(sameName, name)))
            return Error{Text::tr("These recall each other in a loop: %1.")
                             .arg((m_trail + QStringList{name}).join(" > "))};
        auto known = m_found.find(nameKey(name));
        if (known == m_found.end())
            known = m_found.emplace(nameKey(name), m_find(name)).first;
        const Result<Preset> &preset = known->second;
        if (preset && preset->repeat)
            return Error{Text::tr("\"%1\" repeats, so it cannot be a step.").arg(preset->name)};
        if (preset && preset->isSequence() && m_trail.size() == maxDepth)
            return Error{Text::tr("Sequences may be nested %1 deep.").arg(maxDepth)};
        return preset;
    }

    Result<> add(const PresetStep &step, const Result<QList<Change>> &changes)
    {
        if (!changes)
            return changes.error();
        const QList<Change> all = withFollowers(*changes, m_rack);
        m_steps.append({.changes = all,
                        .wait = step.wait,
                        .text = toText(step, m_rack),
                        .followed = static_cast<int>(all.size() - changes->size())});
        if (step.kind == PresetStep::Kind::Await) {
            m_steps.last().awaited = m_rack.device(step.awaited)->id;
            m_steps.last().within = step.within;
        }
        m_changes += all.size();
        return {};
    }

    const RackConfig &m_rack;
    const PresetFinder &m_find;
    std::map<QString, Result<Preset>> m_found;
    QStringList m_trail;
    QList<Sequence::Step> m_steps;
    qsizetype m_changes = 0;
};

Result<Request> requestOf(const Preset &preset, const RackConfig &rack, const PresetFinder &find)
{
    const Result<QList<Change>> changes = changesOf(preset.parts, preset, rack);
    if (!changes)
        return changes.error();
    Request request{.changes = withFollowers(*changes, rack),
                    .kind = Request::Kind::Bulk,
                    .via = Text::tr("preset \"%1\"").arg(preset.name),
                    .title = Text::tr("Recall \"%1\"").arg(preset.name)};
    if (preset.isSequence()) {
        const Result<Sequence> sequence = SequenceFlattener(rack, find).flatten(preset);
        if (!sequence)
            return sequence.error();
        request.sequence = *sequence;
    }
    return request;
}

} // namespace

Result<Request> recallRequest(const Preset &preset, const RackConfig &rack,
                              const PresetIndex *presets)
{
    return requestOf(preset, rack, [presets](const QString &name) -> Result<Preset> {
        return presets ? presets->find(name)
                       : Error{Text::tr("There is no preset \"%1\".").arg(name)};
    });
}

Result<Request> recallRequest(const QString &name, const RackConfig &rack,
                              const PresetIndex &presets)
{
    const Result<Preset> preset = presets.find(name);
    return preset ? recallRequest(*preset, rack, &presets) : preset.error();
}

Result<Request> unattendedRecall(const QString &name, const RackConfig &rack, const Origin &origin,
                                 const PresetIndex &presets)
{
    const PresetFinder find = std::bind_front(&PresetIndex::findForRack, &presets);
    const Result<Preset> preset = find(name);
    Result<Request> request = preset ? requestOf(*preset, rack, find) : preset.error();
    if (request)
        request->origin = origin;
    return request;
}

QList<Change> toChanges(const QList<PresetPart> &parts)
{
    QList<Change> changes;
    for (const PresetPart &part : parts)
        changes += toChanges(part);
    return changes;
}

QList<Change> netChanges(const Request &request)
{
    if (!request.sequence)
        return request.changes;
    return toChanges(toParts(request.sequence->changesFrom(0)));
}

QList<PresetStep> reverseOf(const Sequence &sequence, const RackConfig &rack)
{
    QList<PresetStep> steps;
    std::chrono::milliseconds pause{};
    for (QList<Sequence::Step> left = sequence.steps; !left.isEmpty(); left.removeLast()) {
        const Sequence::Step *step = &left.last();
        pause = std::min(pause + step->wait, PresetStep::longestWait);
        QList<Change> reversed;
        for (const Change &change : step->changes) {
            const Interlock *group = rack.device(change.device)->interlockOf(change.number);
            const ChannelSet others =
                group ? group->relays - ChannelSet{change.number} : ChannelSet();
            if (change.mayPowerOn() && others.numbers().size() == 1)
                reversed += changesFor(change.device, others, change.action);
            else if (change.action == Action(SwitchRelay{true}))
                reversed.append({change.device, change.number, SwitchRelay{false}});
        }
        if (reversed.isEmpty())
            continue;
        if (!steps.isEmpty() && pause > 0ms)
            steps.append({.kind = PresetStep::Kind::Wait, .wait = pause});
        steps.append({.parts = toParts(reversed), .optional = step->fallback.has_value()});
        pause = {};
    }
    return steps;
}

QString toText(const PresetStep &step, const RackConfig &rack)
{
    if (step.kind == PresetStep::Kind::Wait)
        return Text::tr("Wait %1").arg(formatFineTime(step.wait));
    if (step.kind == PresetStep::Kind::Recall)
        return Text::tr("Recall \"%1\"").arg(step.recall);
    if (const DeviceConfig *device = rack.device(step.awaited);
        step.kind == PresetStep::Kind::Await)
        return Text::tr("Wait for %1 to answer, for up to %2")
            .arg(device ? device->title() : step.awaited, formatFineTime(step.within));
    const QList<Change> changes = toChanges(step.parts);
    if (changes.isEmpty())
        return Text::tr("Nothing");
    const QString first = toText(changes.first(), rack);
    return changes.size() == 1 ? first
                               : Text::tr("%1, and %2 more").arg(first, num(changes.size() - 1));
}

} // namespace rackpanel
