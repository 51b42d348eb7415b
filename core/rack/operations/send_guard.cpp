#include "core/rack/operations/send_guard.h"

#include "core/base/text.h"
#include "core/config/holds.h"
#include "core/device/relay_card.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

Outcome dropped(const QString &reason)
{
    return {Outcome::Kind::Aborted, reason};
}

/// When `relay` may go on. Empty unless all other relays of the group are known to be off.
std::optional<Duration> endOfPause(const RelayCard &card, const Interlock &group, int relay)
{
    Duration lastOff{};
    for (const int other : (group.relays - ChannelSet{relay}).numbers()) {
        const std::optional<Duration> since = card.offSince(other);
        if (!since)
            return std::nullopt;
        lastOff = std::max(lastOff, *since);
    }
    return lastOff + group.pause;
}

} // namespace

std::optional<Outcome> SendGuard::refusal(const Operation &operation, qsizetype item,
                                          const Device *unit, bool atWire) const
{
    const Change &change = operation.change(item);
    if (!unit || m_rack.device(change.device) != unit)
        return dropped(Text::tr("The device was closed before it confirmed."));
    if (const QString reason = m_rack.timeliness().staleReason(operation.request().origin);
        !reason.isEmpty())
        return dropped(reason);
    // Rewired relays are off, so a prompt off can do no harm. A sequence's may come much later.
    if (const quint64 sequence = operation.request().stepOf;
        (sequence != 0 ? sequence : operation.id()) <= m_renumberedAfter.value(change.device)
        && (sequence != 0 || !change.isRelayOff()))
        return dropped(Text::tr("The device was rewired meanwhile. Look again, and repeat it."));
    if (std::optional<Outcome> unwanted = supersession(operation, change))
        return unwanted;
    if (std::optional<Outcome> locked = lockRefusal(operation, change))
        return locked;
    if (const DeviceConfig &config = *m_rack.config().device(change.device);
        !config.heldBy.isEmpty() && (change.mayPowerOn() || change.as<Route>()))
        return dropped(Hold{consequenceFor(config), config.heldBy.first()}.toText());
    if (const QString reason = m_rack.timeliness().overdueReason(
            operation.request(), change,
            std::max(operation.lastOnWire(), notBefore(operation, change)));
        atWire && !reason.isEmpty())
        return dropped(reason);
    // A setting would wipe out the sign of the swap, and the card's rules are for other loads.
    const bool isAskedOff =
        change.isRelayOff() && operation.request().origin.kind != Origin::Kind::Automation;
    if (const QString other = isAskedOff || change.as<Route>()
                                  ? QString()
                                  : m_rack.cards().swappedWith(change.device);
        const DeviceConfig *partner = other.isEmpty() ? nullptr : m_rack.config().device(other))
        return dropped(Text::tr("The card seems to have swapped ports with %1. Put that right, or "
                                "keep its settings.")
                           .arg(partner->title()));
    if (!change.mayPowerOn())
        return std::nullopt;
    if (std::optional<Outcome> broken = breaksRule(change, *unit, atWire))
        return broken;
    return unmetPrerequisite(operation, change, *unit, atWire);
}

Duration SendGuard::notBefore(const Operation &operation, const Change &change) const
{
    if (!change.isRelayOff() && m_rack.cards().isIdentifying(change.device))
        return Duration::max();
    if (!change.mayPowerOn())
        return Duration::min();
    if (operation.hasOpenOffs())
        return Duration::max();
    const DeviceConfig *config = m_rack.config().device(change.device);
    const Interlock *group = config ? config->interlockOf(change.number) : nullptr;
    const auto *card = qobject_cast<const RelayCard *>(m_rack.device(change.device));
    // If another relay of the group is not off, do not wait: breaksRule() will refuse the change.
    return group && card ? endOfPause(*card, *group, change.number).value_or(Duration::min())
                         : Duration::min();
}

std::optional<Outcome> SendGuard::breaksRule(const Change &change, const Device &unit,
                                             bool atWire) const
{
    const DeviceConfig &config = *m_rack.config().device(change.device);
    const Interlock *group = config.interlockOf(change.number);
    if (const ChannelSet locked =
            group ? group->relays & m_rack.locks().lockedOn(config) : ChannelSet();
        !locked.isEmpty())
        return Outcome{
            Outcome::Kind::Locked,
            Text::tr("It is interlocked with relay %1, which is locked.").arg(toText(locked))};
    if (!atWire)
        return std::nullopt;
    const auto *timer = change.as<StartTimer>();
    if (config.limits.contains(change.number)
        && !(timer && timer->time && *timer->time <= config.limits[change.number]))
        return dropped(Text::tr("The relay has been given a limit meanwhile. Ask again."));
    const Duration free =
        group ? endOfPause(*qobject_cast<const RelayCard *>(&unit), *group, change.number)
                    .value_or(Duration::max())
              : Duration::min();
    if (free > m_rack.clock().now())
        return dropped(Text::tr("It is interlocked with relay %1, which is on, not known, or has "
                                "only just gone off.")
                           .arg(toText(group->relays - ChannelSet{change.number})));
    return std::nullopt;
}

std::optional<Outcome> SendGuard::supersession(const Operation &operation,
                                               const Change &change) const
{
    if (!m_wanted.value(operation.id(), true))
        return dropped(Text::tr("It was called off before it was sent."));
    if (m_rack.sequencer().hasYielded(operation.request().stepOf, change.channelId()))
        return Outcome{Outcome::Kind::Superseded, Text::tr("A later command took its place.")};
    if (change.isRelayOff() && m_newestOn.value(change.channelId()) > operation.precedence())
        return Outcome{Outcome::Kind::Superseded, Text::tr("A later on took its place.")};
    if (m_newest.value(change.channelId()) <= operation.precedence())
        return std::nullopt;
    if (change.mayPowerOn())
        return Outcome{Outcome::Kind::Superseded, Text::tr("A later off took its place.")};
    // A route that was overtaken before it was queued would undo the later route.
    const bool wasPassed = !operation.isQueued() && operation.request().stepOf == 0;
    if (change.as<Route>() && (operation.request().isReplaceable() || wasPassed))
        return Outcome{Outcome::Kind::Superseded, Text::tr("A later command took its place.")};
    return std::nullopt;
}

std::optional<Outcome> SendGuard::lockRefusal(const Operation &operation,
                                              const Change &change) const
{
    const DeviceConfig *device = m_rack.config().device(change.device);
    // An edit that removes the device is being applied.
    if (!device)
        return dropped(Text::tr("The device was closed before it confirmed."));
    QString reason;
    if (const ChannelSet locked = m_rack.locks().lockedOn(*device);
        change.as<FactoryReset>() && !locked.isEmpty())
        reason = Text::tr("A factory reset switches every relay off, and relay %1 is locked.")
                     .arg(toText(locked));
    else if (!change.as<FactoryReset>() && !change.isSetting())
        reason =
            m_rack.locks().lockReason(*device, change.number, operation.request().origin.address);
    // The levels of one output move together or not at all.
    const DeviceConfig *leader =
        device->follows.isEmpty() ? device : m_rack.config().device(device->follows);
    for (const QString &id : leader->followers.isEmpty()
                                 ? QStringList()
                                 : QStringList{leader->id} + leader->followers) {
        const DeviceConfig &level = *m_rack.config().device(id);
        const QString lockReason =
            m_rack.locks().lockReason(level, change.number, operation.request().origin.address);
        if (reason.isEmpty() && !lockReason.isEmpty()
            && std::ranges::any_of(operation.itemsOn(id), [&](qsizetype item) {
                   return operation.change(item).number == change.number;
               }))
            reason = Text::tr("It moves with %1: %2").arg(level.title(), lockReason);
    }
    return reason.isEmpty() ? std::nullopt : std::optional(Outcome{Outcome::Kind::Locked, reason});
}

std::optional<Outcome> SendGuard::unmetPrerequisite(const Operation &operation,
                                                    const Change &change, const Device &card,
                                                    bool atWire) const
{
    const auto unconfirmed = [] {
        return dropped(Text::tr(
            "Nothing was switched on, since the relays to switch off first did not confirm."));
    };
    if (m_closing && operation.hasFailedOffs())
        return unconfirmed();
    for (const qsizetype item : operation.itemsOn(change.device)) {
        const Change &earlier = operation.change(item);
        const Outcome *outcome = operation.outcome(item);
        const bool failed = outcome && !outcome->confirmed();
        // The two relays may drive one motor up and down.
        if (earlier.isRelayOff() && failed && outcome->kind != Outcome::Kind::Locked)
            return unconfirmed();
        if (earlier.isRelayOff() && atWire && card.reading(earlier.number).confirmed != 0)
            return dropped(Text::tr("Nothing was switched on, since relay %1 had to be off first, "
                                    "and is not.")
                               .arg(earlier.number));
        if (earlier.as<StoreDelay>() && failed && earlier.number == change.number
            && operation.request().changes.contains(
                Change{change.device, change.number, StartTimer{}}))
            return dropped(Text::tr("The timer was not started, since its delay was not stored."));
    }
    return std::nullopt;
}

void SendGuard::supersedeEarlier(const Operation &operation)
{
    const auto overtake = [&](const ChannelId &channelId) {
        m_newest[channelId] = std::max(m_newest.value(channelId), operation.precedence());
    };
    for (qsizetype item = 0; item < operation.size(); ++item) {
        const Change &change = operation.change(item);
        if (operation.outcome(item))
            continue;
        if (change.as<FactoryReset>()) {
            for (const int relay : k8090::allRelays.numbers())
                overtake({change.device, relay});
        } else if (change.as<Route>() || change.isRelayOff()) {
            overtake(change.channelId());
        }
    }
}

void SendGuard::noteOn(const Operation &operation, const Change &change)
{
    m_newestOn[change.channelId()] =
        std::max(m_newestOn.value(change.channelId()), operation.precedence());
}

void SendGuard::distrustNumbers(const QStringList &devices, quint64 lastOperation)
{
    for (const QString &id : devices)
        m_renumberedAfter[id] = lastOperation;
}

void SendGuard::withdraw(quint64 operation)
{
    if (m_wanted.contains(operation))
        m_wanted[operation] = false;
}

} // namespace rackpanel
