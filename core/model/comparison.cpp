#include "core/model/comparison.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

namespace rackpanel {

std::optional<Action> currentValue(const Change &change, const RackState &rack)
{
    const DeviceState &device = rack.device(change.device);
    const CardState &card = device.card;
    const int number = change.number;
    if (change.as<StoreDelay>())
        return card.delays.contains(number) ? std::optional<Action>(StoreDelay{card.delays[number]})
                                            : std::nullopt;
    if (change.as<StoreButtonMode>())
        return card.buttonModes.contains(number)
                   ? std::optional<Action>(StoreButtonMode{card.buttonModes[number]})
                   : std::nullopt;
    const std::optional<int> value = device.reading(number).confirmed;
    if (!value)
        return std::nullopt;
    if (change.as<Route>())
        return Route{*value};
    if (!card.runningTimers.contains(number))
        return SwitchRelay{*value == 1};
    const auto left = rack.remaining(change.device, number);
    return left ? std::optional<Action>(StartTimer{std::max(*left, 1s)}) : std::nullopt;
}

std::optional<Action> valueToSave(const Change &change, const RackState &rack)
{
    const CardState &card = rack.device(change.device).card;
    if (change.isSetting() || !card.runningTimers.contains(change.number))
        return currentValue(change, rack);
    return card.timerLengths.contains(change.number) ? StartTimer{card.timerLengths[change.number]}
                                                     : StartTimer{};
}

bool holds(const Change &change, const RackState &rack)
{
    const std::optional<Action> now = currentValue(change, rack);
    const DeviceConfig *limited = change.mayPowerOn() ? rack.config.device(change.device) : nullptr;
    // A relay that has a limit is always switched on with a timer.
    return now
           && (change.as<StartTimer>() || (limited && limited->limits.contains(change.number))
                   ? std::holds_alternative<StartTimer>(*now)
                   : *now == change.action);
}

QList<Change> lastingChanges(const Request &recall)
{
    return recall.repeats() ? QList<Change>() : netChanges(recall);
}

bool isLive(const QList<Change> &lasting, const RackState &rack)
{
    return !lasting.isEmpty() && std::ranges::all_of(lasting, [&rack](const Change &change) {
        return holds(change, rack);
    });
}

bool isLive(const Request &recall, const RackState &rack)
{
    return isLive(lastingChanges(recall), rack);
}

QList<Difference> differences(const QList<Change> &changes, const RackState &rack)
{
    QList<Difference> found;
    for (const Change &change : changes) {
        const DeviceConfig *device = rack.config.device(change.device);
        // A recall restarts a timer that is already running.
        if (!device || (holds(change, rack) && !change.as<StartTimer>()))
            continue;
        const std::optional<Action> now = currentValue(change, rack);
        found.append({.change = change,
                      .now = now ? valueText(*now, *device) : Text::tr("unknown"),
                      .known = now.has_value(),
                      .lockReason = change.isSetting()
                                        ? QString()
                                        : rack.lockReason(device->id, change.number)});
    }
    return found;
}

QList<Change> divergingFollowerRoutes(const QList<Change> &changes, const RackState &rack)
{
    QList<Change> own;
    for (const Change &followed : withFollowers(changes, rack.config).mid(changes.size())) {
        if (const std::optional<Action> now = currentValue(followed, rack);
            now && *now != followed.action)
            own.append({followed.device, followed.number, *now});
    }
    return own;
}

QStringList loadsCutShort(const QList<Change> &changes, const RackState &rack)
{
    QStringList lines;
    for (const Change &change : changes) {
        const auto *timer = change.as<StartTimer>();
        const DeviceState &card = rack.device(change.device);
        if (!timer || card.reading(change.number).confirmed != 1)
            continue;
        // Zero while the stored delay is not known.
        const std::chrono::milliseconds time =
            timer->time.value_or(card.card.delays.value(change.number));
        if (const auto left = rack.remaining(change.device, change.number); !left || *left > time)
            lines << Text::tr("%1 is on. It would go off after %2, and On cannot stop that.")
                         .arg(namesText({change.channelId()}, rack.config),
                              time > 0s ? formatFineTime(time) : Text::tr("its stored delay"));
    }
    return lines;
}

QString settingsTrouble(const QString &card, const RackState &rack)
{
    const CardState &state = rack.device(card).card;
    const DeviceConfig *device = rack.config.device(card);
    if (!device || state.restoringChanges.isEmpty())
        return {};
    if (const DeviceConfig *other = rack.config.device(state.swappedWith))
        return Text::tr("No relay goes on at %1 or %2, which seem to have swapped ports.")
            .arg(device->title(), other->title());
    QStringList parts;
    for (const Difference &each : differences(state.restoringChanges, rack))
        parts << Text::tr("%1 is %2, not %3")
                     .arg(subjectText(each.change, *device), each.now,
                          valueText(each.change.action, *device));
    return Text::tr("%1 is not set up as the room remembers it: %2.")
        .arg(device->title(), parts.join("; "));
}

Snapshot takeSnapshot(const QList<Coverage> &coverage, const RackState &rack)
{
    Snapshot snapshot;
    QList<Change> all;
    for (const Coverage &wanted : coverage) {
        const DeviceConfig *device = rack.config.device(wanted.device);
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
            const std::optional<Action> now = valueToSave(change, rack);
            if (now && checkChange({change.device, change.number, *now}, *device))
                known.append({change.device, change.number, *now});
            else if (now && isSwitcher)
                snapshot.leftOut
                    << Text::tr(
                           "%1, %2 was left out: it is off, and the model cannot be switched so.")
                           .arg(device->title(), subjectText(change, *device));
            else
                unknown << subjectText(change, *device);
        }
        all += known;
        if (known.isEmpty() && !unknown.isEmpty())
            snapshot.leftOut << Text::tr("%1 was left out: its state is not known. %2")
                                    .arg(device->title(), rack.device(device->id).trouble)
                                    .trimmed();
        else if (!unknown.isEmpty())
            snapshot.leftOut << Text::tr("%1: left out, since not known: %2.")
                                    .arg(device->title(), unknown.join(", "));
    }
    snapshot.parts = toParts(all + divergingFollowerRoutes(all, rack));
    return snapshot;
}

} // namespace rackpanel
