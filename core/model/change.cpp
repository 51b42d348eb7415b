#include "core/model/change.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/config/rack_config.h"

#include <QSet>

namespace rackpanel {
namespace {

Result<> checkRelayTime(std::chrono::milliseconds time, std::chrono::milliseconds least)
{
    if (time < least || time > k8090::maxDelay)
        return Error{Text::tr("A time must be from %1 to %2 seconds (%3).")
                         .arg(formatFineTime(least).chopped(1), num(k8090::maxDelay.count()),
                              formatDuration(k8090::maxDelay))};
    return {};
}

Error notATime(const QString &text)
{
    return {
        Text::tr("\"%1\" is not a time. Write it like 90, 90s, 5m, 1h30m or 1:30:00.").arg(text)};
}

} // namespace

QList<Change> changesFor(const QString &device, ChannelSet numbers, const Action &action)
{
    QList<Change> changes;
    for (const int number : numbers.numbers())
        changes.append({device, number, action});
    return changes;
}

QList<ChannelId> channelsOf(const QString &device, ChannelSet numbers)
{
    QList<ChannelId> channels;
    for (const int number : numbers.numbers())
        channels.append({device, number});
    return channels;
}

QStringList devicesOf(const QList<Change> &changes)
{
    QStringList devices = textsOf(changes, &Change::device);
    devices.removeDuplicates();
    return devices;
}

QList<Change> withFollowers(QList<Change> changes, const RackConfig &rack)
{
    QSet<std::pair<const DeviceConfig *, int>> named;
    QList<Change> followed;
    const DeviceConfig *device = nullptr;
    for (const Change &change : std::as_const(changes)) {
        if (!device || device->id != change.device)
            device = rack.device(change.device);
        if (!device || !change.as<Route>())
            continue;
        if (!device->follows.isEmpty())
            named.insert({device, change.number});
        for (const QString &follower : device->followers)
            followed.append({follower, change.number, change.action});
    }
    followed.removeIf([&](const Change &change) {
        return named.contains({rack.device(change.device), change.number});
    });
    return changes += followed;
}

Result<> checkChange(const Change &change, const DeviceConfig &device)
{
    const auto *route = change.as<Route>();
    if ((route != nullptr) != device.model->isSwitcher())
        return Error{(route ? Text::tr("%1 is a %2, which has no routes.")
                            : Text::tr("%1 is a %2, which has no relays."))
                         .arg(device.id, device.model->name)};
    const auto beyond = [&device](LabelKind kind, int number) {
        return Error{Text::tr("%1 has no %2 %3: a %4 has %5.")
                         .arg(device.id, keyword(kind), num(number), device.model->fullName(),
                              num(device.count(kind)))};
    };
    if (!change.as<FactoryReset>()
        && (change.number < 1 || change.number > device.model->channels()))
        return beyond(device.channelKind(), change.number);
    if (route && (route->input < 0 || route->input > device.model->inputs))
        return beyond(LabelKind::Input, route->input);
    if (route && route->input == offInput && !device.model->hasOff())
        return Error{Text::tr("%1 cannot disconnect an output: no way to do so is known for a %2. "
                              "Route an unused input instead.")
                         .arg(device.id, device.model->fullName())};
    if (const auto *timer = change.as<StartTimer>(); timer && timer->time)
        return checkRelayTime(*timer->time, k8090::shortestPulse);
    if (const auto *setting = change.as<StoreDelay>())
        return checkRelayTime(std::min(setting->delay, k8090::maxDelay + 1s), 1s);
    return {};
}

Result<> checkInterlocks(const QList<Change> &changes, const RackConfig &rack)
{
    QHash<const Interlock *, int> named;
    for (const Change &change : changes) {
        const DeviceConfig *card = change.mayPowerOn() ? rack.device(change.device) : nullptr;
        const Interlock *group = card ? card->interlockOf(change.number) : nullptr;
        if (group && named.value(group, change.number) != change.number)
            return Error{
                Text::tr("%1 and %2 of %3 are interlocked, so they cannot both be switched on.")
                    .arg(card->mention(LabelKind::Relay, named[group]),
                         card->mention(LabelKind::Relay, change.number), card->title())};
        named[group] = change.number;
    }
    return {};
}

QString skipReason(const Change &change, const DeviceConfig &card)
{
    const Interlock *group = change.mayPowerOn() ? card.interlockOf(change.number) : nullptr;
    return group ? Text::tr("Relays %1 are interlocked, so each must be asked for by itself.")
                       .arg(toText(group->relays))
                 : QString();
}

Result<std::chrono::seconds> readDelay(const QString &text)
{
    const std::optional<std::chrono::seconds> time = parseDuration(text);
    if (!time && parseFineTime(text))
        return Error{Text::tr("A card stores whole seconds only, not \"%1\".").arg(text)};
    if (const Result<> fits = time ? checkRelayTime(*time, 1s) : notATime(text); !fits)
        return fits.error();
    return *time;
}

Result<std::chrono::milliseconds> readTimerTime(const QString &text)
{
    const std::optional<std::chrono::milliseconds> time = parseFineTime(text);
    if (const Result<> fits = time ? checkRelayTime(*time, k8090::shortestPulse) : notATime(text);
        !fits)
        return fits.error();
    return *time;
}

QString namesText(QList<ChannelId> channels, const RackConfig &rack, qsizetype most)
{
    std::ranges::sort(channels);
    QStringList names;
    for (const auto &[id, number] : std::as_const(channels)) {
        const DeviceConfig *device = rack.device(id);
        const QString label = device ? device->label(device->channelKind(), number) : id;
        names << (device && label.isEmpty()
                      ? device->title() + ' ' + device->mention(device->channelKind(), number)
                      : label);
    }
    if (names.size() > most + 1)
        names = names.first(most) << Text::tr("%1 more").arg(names.size() - most);
    const QString last = names.isEmpty() ? QString() : names.takeLast();
    return names.isEmpty() ? last : Text::tr("%1 and %2").arg(names.join(", "), last);
}

QString lossText(const QString &card, ChannelSet lost, bool isAnyOn, const RackConfig &rack)
{
    return (isAnyOn ? Text::tr("%1 went off while %2 was out of reach.")
                    : Text::tr("%1 went off. %2 seems to have lost power."))
        .arg(namesText(channelsOf(card, lost), rack), rack.device(card)->title());
}

QString subjectText(const Change &change, const DeviceConfig &device)
{
    if (change.as<FactoryReset>())
        return Text::tr("all settings");
    if (change.as<StoreButtonMode>())
        return Text::tr("button %1").arg(change.number);
    const QString channel =
        device.mention(change.as<Route>() ? LabelKind::Output : LabelKind::Relay, change.number);
    return change.as<StoreDelay>() ? Text::tr("delay of %1").arg(channel) : channel;
}

QString valueText(const Action &action, const DeviceConfig &device)
{
    return std::visit(
        Overloaded{[&device](Route route) { return device.mention(LabelKind::Input, route.input); },
                   [](SwitchRelay relay) { return relay.on ? Text::tr("on") : Text::tr("off"); },
                   [](ToggleRelay) { return Text::tr("toggle"); },
                   [](StartTimer timer) {
                       return timer.time ? Text::tr("on for %1").arg(formatFineTime(*timer.time))
                                         : Text::tr("on for its stored delay");
                   },
                   [](StoreDelay setting) { return formatDuration(setting.delay); },
                   [](StoreButtonMode setting) { return keyword(setting.mode); },
                   [](FactoryReset) { return Text::tr("factory reset"); }},
        action);
}

QString toText(const Change &change, const RackConfig &rack)
{
    const DeviceConfig *device = rack.device(change.device);
    if (!device)
        return change.device;
    return Text::tr("%1, %2: %3")
        .arg(device->title(), subjectText(change, *device), valueText(change.action, *device));
}

QList<Change> Sequence::changesFrom(qsizetype step) const
{
    QList<Change> changes;
    for (const Step &each : steps.mid(step))
        changes += each.changes;
    return changes;
}

void Sequence::Step::leaveOut(const ChangeTest &isLeftOut)
{
    followed -= static_cast<int>(std::ranges::count_if(changes.last(followed), isLeftOut));
    changes.removeIf(isLeftOut);
}

void Request::leaveOut(const ChangeTest &isLeftOut)
{
    // Not removeIf(), which would first copy all of a list that is shared.
    QList<Change> kept;
    std::ranges::remove_copy_if(std::as_const(changes), std::back_inserter(kept), isLeftOut);
    changes = kept;
    if (!sequence)
        return;
    for (Sequence::Step &step : sequence->steps)
        step.leaveOut(isLeftOut);
}

Requester Request::by() const
{
    Requester requester = origin.by;
    requester.via = via;
    return requester;
}

bool Request::switchesOff() const
{
    const QList<Change> all = allChanges();
    return std::ranges::any_of(all, &Change::switchesOff)
           && std::ranges::none_of(all, &Change::mayPowerOn);
}

bool Report::isComplete() const
{
    return cutShort.isEmpty() && count(Outcome::Kind::Confirmed) == items.size();
}

qsizetype Report::count(Outcome::Kind kind) const
{
    return std::ranges::count(items, kind, [](const Item &item) { return item.outcome.kind; });
}

QList<Change> Report::failed() const
{
    using enum Outcome::Kind;
    QList<Change> changes;
    for (const Item &item : items) {
        if (item.outcome.kind == Refused || item.outcome.kind == TimedOut
            || item.outcome.kind == Aborted)
            changes << item.change;
    }
    return changes;
}

QString Report::trouble(const RackConfig &rack) const
{
    if (request.sequence || !cause.isEmpty())
        return cause;
    for (const auto &[change, outcome] : items) {
        // "On" with a caution does not last, since the relay's timer is still running.
        const bool lasts = change.action != Action(SwitchRelay{true}) || outcome.text.isEmpty();
        if (outcome.kind == Outcome::Kind::Superseded || (outcome.confirmed() && lasts))
            continue;
        const DeviceConfig *device = rack.device(change.device);
        if (device && outcome.kind == Outcome::Kind::Locked
            && device->locked.contains(change.number))
            return Text::tr("%1 is locked.").arg(namesText({change.channelId()}, rack));
        return Text::tr("%1: %2").arg(device ? device->title() : change.device, outcome.text);
    }
    return {};
}

QStringList Report::remarks(const RackConfig &rack) const
{
    struct Group
    {
        const Item *first;
        QStringList subjects;
    };
    QList<Group> groups;
    QHash<std::pair<QString, QString>, qsizetype> places;
    for (const Item &item : items) {
        if (item.outcome.text.isEmpty() || item.outcome.kind == Outcome::Kind::Superseded)
            continue;
        const std::pair key(item.change.device, item.outcome.text);
        if (!places.contains(key)) {
            places[key] = groups.size();
            groups.append({&item});
        }
        if (const DeviceConfig *device = rack.device(item.change.device))
            groups[places[key]].subjects << subjectText(item.change, *device);
    }
    QStringList lines = cutShort.split('\n', Qt::SkipEmptyParts);
    for (const auto &[first, subjects] : groups) {
        const DeviceConfig *device = rack.device(first->change.device);
        const QString title = device ? device->title() : first->change.device;
        const Outcome::Kind kind = first->outcome.kind;
        if (kind == Outcome::Kind::Confirmed || kind == Outcome::Kind::Invalid || !device)
            lines << Text::tr("%1: %2").arg(title, first->outcome.text);
        else if (kind == Outcome::Kind::Locked)
            lines << Text::tr("%1: skipped %2. %3")
                         .arg(title, subjects.join(", "), first->outcome.text);
        else
            lines << Text::tr("%1: %2 failed. %3")
                         .arg(title, subjects.join(", "), first->outcome.text);
    }
    return lines;
}

} // namespace rackpanel
