#include "core/rack/change.h"

#include "core/files/rack_config.h"
#include "core/text.h"

namespace rackpanel {
namespace {

Result<> checkRelayTime(std::chrono::seconds time)
{
    if (time < 1s || time > k8090::maxDelay)
        return Error{Text::tr("A time must be from 1 to %1 seconds (%2).")
                         .arg(num(k8090::maxDelay.count()), formatDuration(k8090::maxDelay))};
    return {};
}

} // namespace

QList<Change> changesFor(const QString &device, ChannelSet numbers, const Action &action)
{
    QList<Change> changes;
    for (const int number : numbers.numbers())
        changes.append({device, number, action});
    return changes;
}

QStringList devicesOf(const QList<Change> &changes)
{
    QStringList devices;
    for (const Change &change : changes)
        devices << change.device;
    devices.removeDuplicates();
    return devices;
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
                         .arg(device.id, keyword(kind), num(number), device.model->name,
                              num(device.count(kind)))};
    };
    if (!change.as<FactoryReset>()
        && (change.number < 1 || change.number > device.model->channels()))
        return beyond(device.channelKind(), change.number);
    if (route && (route->input < 0 || route->input > device.model->inputs))
        return beyond(LabelKind::Input, route->input);
    std::optional<std::chrono::seconds> time;
    if (const auto *timer = change.as<StartTimer>())
        time = timer->time;
    else if (const auto *setting = change.as<StoreDelay>())
        time = setting->delay;
    return time ? checkRelayTime(*time) : Result<>();
}

Result<std::chrono::seconds> readRelayTime(const QString &text)
{
    const std::optional<std::chrono::seconds> time = parseDuration(text);
    if (!time)
        return Error{Text::tr("\"%1\" is not a time. Write it like 90, 90s, 5m, 1h30m or 1:30:00.")
                         .arg(text)};
    if (const Result<> fits = checkRelayTime(*time); !fits)
        return fits.error();
    return *time;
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
                       return timer.time ? Text::tr("on for %1").arg(formatDuration(*timer.time))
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
    QStringList lines;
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
