#include "core/rack/recall.h"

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
    if (const Result<> agreeing = checkInterlocks(changes, rack); !agreeing)
        return Error{Text::tr("%1: %2").arg(preset.file, agreeing.error().text)};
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

} // namespace rackpanel
