#include "core/rack/operations/relay_rules.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/device/relay_card.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

/// The stored delay, as it will be when the operation's timer starts.
std::optional<std::chrono::seconds> delayFor(const Operation &operation, const Change &timer,
                                             const RelayCard &card)
{
    for (const qsizetype item : operation.itemsOn(timer.device)) {
        if (const Change &change = operation.change(item);
            change.number == timer.number && change.as<StoreDelay>())
            return change.as<StoreDelay>()->delay;
    }
    return card.delay(timer.number);
}

/// Resolves a toggle or stored delay where a rule needs its value. Empty if the card is not read.
std::optional<Action> resolved(const Operation &operation, const Change &change,
                               const DeviceConfig &config, const RelayCard &card)
{
    const bool isLimited = config.limits.contains(change.number);
    if (change.as<ToggleRelay>() && (isLimited || config.interlockOf(change.number))) {
        const Reading reading = card.reading(change.number);
        if (!card.isSynchronised() || !reading.confirmed)
            return std::nullopt;
        return SwitchRelay{reading.pending.value_or(*reading.confirmed) == 0};
    }
    if (change.action == Action(StartTimer{}) && isLimited) {
        // An explicit time, so that a delay that is stored meanwhile cannot lengthen the timer.
        const std::optional<std::chrono::seconds> delay = delayFor(operation, change, card);
        return delay ? std::optional<Action>(StartTimer{std::max(*delay, 1s)}) : std::nullopt;
    }
    return change.action;
}

void applyLimit(Operation &operation, qsizetype item, const DeviceConfig &config)
{
    const Change &change = operation.change(item);
    if (!change.mayPowerOn() || !config.limits.contains(change.number))
        return;
    const std::chrono::milliseconds limit = config.limits[change.number];
    if (const auto *timer = change.as<StartTimer>(); !timer || timer->time > limit)
        operation.amend(item, StartTimer{limit},
                        Text::tr("Relay %1 has a limit, so it goes off after %2.")
                            .arg(num(change.number), formatFineTime(limit)));
}

void addInterlockOffs(Operation &operation, qsizetype item, const DeviceConfig &config)
{
    const Change change = operation.change(item);
    const Interlock *group = change.mayPowerOn() ? config.interlockOf(change.number) : nullptr;
    ChannelSet others = group ? group->relays - ChannelSet{change.number} : ChannelSet();
    for (const qsizetype each : operation.itemsOn(change.device)) {
        if (operation.change(each).isRelayOff())
            others.remove(operation.change(each).number);
    }
    for (const Change &off : changesFor(change.device, others, SwitchRelay{false}))
        operation.addImplied(off);
}

} // namespace

QStringList cardsToRead(const Operation &operation, const Rack &rack)
{
    QStringList ids;
    for (qsizetype item = 0; item < operation.size(); ++item) {
        const Change &change = operation.change(item);
        if (!operation.outcome(item) && change.mayPowerOn() && !ids.contains(change.device)
            && !resolved(operation, change, *rack.config().device(change.device),
                         *qobject_cast<const RelayCard *>(rack.device(change.device))))
            ids << change.device;
    }
    return ids;
}

void applyRelayRules(Operation &operation, const Rack &rack)
{
    const qsizetype asked = operation.size();
    QList<std::pair<qsizetype, const DeviceConfig *>> ons;
    for (qsizetype item = 0; item < asked; ++item) {
        const Change &change = operation.change(item);
        if (operation.outcome(item) || !change.mayPowerOn())
            continue;
        const DeviceConfig &config = *rack.config().device(change.device);
        const auto &card = *qobject_cast<const RelayCard *>(rack.device(change.device));
        if (const std::optional<Action> action = resolved(operation, change, config, card)) {
            operation.amend(item, *action);
            applyLimit(operation, item, config);
            ons.append({item, &config});
        } else {
            operation.end(item, {Outcome::Kind::Aborted,
                                 card.trouble().isEmpty()
                                     ? Text::tr("The card has not been read yet. Try again.")
                                     : card.trouble()});
        }
    }
    for (const auto &[item, config] : ons)
        addInterlockOffs(operation, item, *config);
}

} // namespace rackpanel
