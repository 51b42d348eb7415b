#include "core/rack/lookout.h"

#include "core/rack/rack.h"
#include "core/text.h"

namespace rackpanel {
namespace {

Outcome dropped(const QString &reason)
{
    return {Outcome::Kind::Aborted, reason};
}

} // namespace

std::optional<Outcome> Lookout::objection(const Errand &errand, qsizetype item, const Device *unit,
                                          bool atWire) const
{
    const Change &change = errand.change(item);
    if (m_rack.device(change.device) != unit)
        return dropped(Text::tr("The device was closed before it confirmed."));
    if (m_rack.stalls().spoils(errand.request().askedAt.value_or(Duration::max())))
        return dropped(m_rack.stalls().excuse());
    if (std::optional<Outcome> unwanted = isUnwanted(errand, change))
        return unwanted;
    if (std::optional<Outcome> locked = isLocked(errand, change))
        return locked;
    return change.mayPowerOn() ? lacksGroundwork(errand, change, *unit, atWire) : std::nullopt;
}

bool Lookout::holdsBack(const Errand &errand, const Change &change)
{
    return change.mayPowerOn() && errand.hasOpenOffs();
}

std::optional<Outcome> Lookout::isUnwanted(const Errand &errand, const Change &change) const
{
    const quint64 operation = errand.report().operation;
    if (!m_wanted.value(operation, true))
        return dropped(Text::tr("Whoever asked for it has gone."));
    if (m_newest.value({change.device, change.number}) <= operation)
        return std::nullopt;
    if (change.mayPowerOn())
        return Outcome{Outcome::Kind::Superseded, Text::tr("A later off took its place.")};
    if (change.as<Route>() && errand.request().replaceable)
        return Outcome{Outcome::Kind::Superseded, Text::tr("A later command took its place.")};
    return std::nullopt;
}

std::optional<Outcome> Lookout::isLocked(const Errand &errand, const Change &change) const
{
    const DeviceConfig *device = m_rack.config().device(change.device);
    // An edit that removes it is being taken in.
    if (!device)
        return dropped(Text::tr("The device was closed before it confirmed."));
    QString reason;
    if (change.as<FactoryReset>() && !device->locked.isEmpty())
        reason = Text::tr("A factory reset switches every relay off, and relay %1 is locked.")
                     .arg(toText(device->locked));
    else if (!change.as<FactoryReset>() && !change.isSetting())
        reason = m_rack.locks().obstacle(*device, change.number, errand.request().claimant);
    return reason.isEmpty() ? std::nullopt : std::optional(Outcome{Outcome::Kind::Locked, reason});
}

std::optional<Outcome> Lookout::lacksGroundwork(const Errand &errand, const Change &change,
                                                const Device &card, bool atWire) const
{
    const auto unconfirmed = [] {
        return dropped(Text::tr(
            "Nothing was switched on, since the relays to switch off first did not confirm."));
    };
    if (m_closing && errand.hasFailedOffs())
        return unconfirmed();
    for (const qsizetype item : errand.itemsOn(change.device)) {
        const Change &earlier = errand.change(item);
        const Outcome *outcome = errand.outcome(item);
        const bool failed = outcome && !outcome->confirmed();
        // The two may be the up and the down of one motor.
        if (earlier.isOff() && failed && outcome->kind != Outcome::Kind::Locked)
            return unconfirmed();
        if (earlier.isOff() && atWire && card.reading(earlier.number).confirmed != 0)
            return dropped(Text::tr("Nothing was switched on, since relay %1 had to be off first, "
                                    "and is not.")
                               .arg(earlier.number));
        if (earlier.as<StoreDelay>() && failed && earlier.number == change.number
            && change.action == Action(StartTimer{}))
            return dropped(Text::tr("The timer was not started, since its delay was not stored."));
    }
    return std::nullopt;
}

void Lookout::admit(const Errand &errand)
{
    const quint64 operation = errand.report().operation;
    m_wanted[operation] = true;
    for (qsizetype item = 0; item < errand.report().items.size(); ++item) {
        const Change &change = errand.change(item);
        if (errand.outcome(item))
            continue;
        if (change.as<FactoryReset>()) {
            for (const int relay : k8090::allRelays.numbers())
                m_newest[{change.device, relay}] = operation;
        } else if (change.as<Route>() || change.isOff()) {
            m_newest[{change.device, change.number}] = operation;
        }
    }
}

void Lookout::withdraw(quint64 operation)
{
    if (m_wanted.contains(operation))
        m_wanted[operation] = false;
}

} // namespace rackpanel
