#include "core/rack/change.h"

#include "core/files/rack_config.h"
#include "core/text.h"

namespace rackpanel {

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
