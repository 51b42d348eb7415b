#include "core/rack/recall.h"

#include "core/device/relay_card.h"
#include "core/rack/operation.h"
#include "core/text.h"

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

Result<QList<Change>> changesOf(const Preset &preset, const RackConfig &rack)
{
    if (!preset.slip.isEmpty())
        return Error{preset.slip};
    QList<Change> changes;
    for (const PresetPart &part : preset.parts) {
        // It may be only a note on a device that has left the rack.
        if (part.isEmpty())
            continue;
        const auto at = [&](const Error &cause) {
            return Error{
                Text::tr("%1, line %2: %3").arg(preset.file, num(part.origin.line), cause.text)};
        };
        const DeviceConfig *device = rack.device(part.device);
        if (!device) {
            const Result<const DeviceConfig *> named = rack.resolve(part.device);
            return at(
                named ? Error{Text::tr(R"("%1" is a device's name. A preset needs its id, "%2".)")
                                  .arg(part.device, (*named)->id)}
                      : named.error());
        }
        for (Change &change : toChanges(part)) {
            change.device = device->id;
            if (const Result<> valid = checkChange(change, *device); !valid)
                return at(valid.error());
            changes << change;
        }
    }
    return changes;
}

Result<Request> recallRequest(const Preset &preset, const RackConfig &rack, const QString &by)
{
    const Result<QList<Change>> changes = changesOf(preset, rack);
    if (!changes)
        return changes.error();
    return Request{.changes = *changes,
                   .kind = Request::Kind::Bulk,
                   .by = Text::tr("preset \"%1\", from %2").arg(preset.name, by),
                   .title = Text::tr("Recall \"%1\"").arg(preset.name)};
}

std::optional<Action> currentValue(const Change &change, const Rack &rack)
{
    const Device *device = rack.device(change.device);
    const auto *card = qobject_cast<const RelayCard *>(device);
    if (!device || change.number < 1 || change.number > device->model().channels())
        return std::nullopt;
    if (card && change.as<StoreDelay>()) {
        const auto delay = card->delay(change.number);
        return delay ? std::optional<Action>(StoreDelay{*delay}) : std::nullopt;
    }
    if (card && change.as<StoreButtonMode>()) {
        const auto mode = card->buttonMode(change.number);
        return mode ? std::optional<Action>(StoreButtonMode{*mode}) : std::nullopt;
    }
    const std::optional<int> value = device->reading(change.number).confirmed;
    if (!value)
        return std::nullopt;
    if (!card)
        return Route{*value};
    if (!card->runningTimers().contains(change.number))
        return SwitchRelay{*value == 1};
    const auto left = card->remaining(change.number);
    return left ? std::optional<Action>(StartTimer{std::max(*left, 1s)}) : std::nullopt;
}

bool holds(const Change &change, const Rack &rack)
{
    const std::optional<Action> now = currentValue(change, rack);
    return now
           && (change.as<StartTimer>() ? std::holds_alternative<StartTimer>(*now)
                                       : *now == change.action);
}

QList<Difference> differences(const QList<Change> &changes, const Rack &rack)
{
    QList<Difference> found;
    for (const Change &change : changes) {
        const DeviceConfig *device = rack.config().device(change.device);
        // A timer is started anew even if it runs.
        if (!device || (holds(change, rack) && !change.as<StartTimer>()))
            continue;
        const std::optional<Action> now = currentValue(change, rack);
        found.append({.change = change,
                      .now = now ? valueText(*now, *device) : Text::tr("unknown"),
                      .known = now.has_value(),
                      .obstacle = change.isSetting()
                                      ? QString()
                                      : rack.locks().obstacle(*device, change.number)});
    }
    return found;
}

Snapshot takeSnapshot(const QList<Coverage> &coverage, const Rack &rack)
{
    Snapshot snapshot;
    for (const Coverage &wanted : coverage) {
        const DeviceConfig *device = rack.config().device(wanted.device);
        if (!device)
            continue;
        const bool isSwitcher = device->model->isSwitcher();
        QList<Change> asked = changesFor(device->id, wanted.channels,
                                         isSwitcher ? Action(Route{}) : Action(SwitchRelay{}));
        if (wanted.settings && !isSwitcher)
            asked += changesFor(device->id, k8090::allRelays, StoreDelay{})
                     + changesFor(device->id, k8090::allRelays, StoreButtonMode{});
        QList<Change> known;
        QStringList unknown;
        for (const Change &change : std::as_const(asked)) {
            // A card can hold a delay of 0, which no preset may ask for.
            const std::optional<Action> now = currentValue(change, rack);
            if (now && checkChange({change.device, change.number, *now}, *device))
                known.append({change.device, change.number, *now});
            else
                unknown << subjectText(change, *device);
        }
        snapshot.parts += toParts(known);
        if (known.isEmpty() && !unknown.isEmpty())
            snapshot.leftOut << Text::tr("%1 was left out: its state is not known. %2")
                                    .arg(device->title(), rack.device(device->id)->trouble())
                                    .trimmed();
        else if (!unknown.isEmpty())
            snapshot.leftOut << Text::tr("%1: left out, since not known: %2.")
                                    .arg(device->title(), unknown.join(", "));
    }
    return snapshot;
}

} // namespace rackpanel
