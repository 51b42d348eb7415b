#include "core/config/holds.h"

#include "core/base/text.h"

namespace rackpanel {

QString consequenceFor(const DeviceConfig &device)
{
    return (device.model->isSwitcher() ? Text::tr("No route is made on %1.")
                                       : Text::tr("No relay on %1 goes on."))
        .arg(device.title());
}

QString consequenceFor(const ScheduleEntry &entry)
{
    if (entry.recall.isEmpty())
        return Text::tr("The schedule's entry at %1 does not run.").arg(entry.timeText());
    return Text::tr("The schedule's \"%1\" at %2 does not run.")
        .arg(entry.recall, entry.timeText());
}

QList<Hold> holdsOf(const RackConfig &rack)
{
    QList<Hold> holds;
    const auto add = [&holds](const Doubts &doubts, const QString &consequence,
                              bool isInUse = true) {
        for (const Doubt &doubt : doubts)
            holds.append({consequence, doubt, isInUse});
    };
    add(rack.doubts, Text::tr("No relay goes on anywhere."));
    for (const LinkConfig &link : rack.links) {
        add(link.doubts,
            Text::tr("No route is made, and no relay goes on, on the port %1.").arg(link.port));
        for (const DeviceConfig &device : link.devices)
            add(device.doubts, consequenceFor(device));
    }
    for (const ScheduleEntry &entry : rack.schedule)
        add(entry.doubts, consequenceFor(entry), entry.enabled);
    const bool holidaysCount = std::ranges::any_of(rack.schedule, [](const ScheduleEntry &entry) {
        return entry.enabled && entry.onHolidays != ScheduleEntry::OnHolidays::Run;
    });
    for (const Holiday &holiday : rack.holidays)
        add(holiday.doubts, Text::tr("No entry runs that depends on holidays."), holidaysCount);
    add(rack.web.doubts, Text::tr("The web server stays off."), rack.web.enabled);
    add(rack.mqtt.doubts, Text::tr("MQTT stays off."), rack.mqtt.enabled);
    add(rack.videohub.doubts, Text::tr("The Videohub server stays off."), rack.videohub.enabled);
    return holds;
}

QStringList remarksOn(const RackConfig &rack)
{
    constexpr qsizetype listed = 50;
    return textsOf(holdsOf(rack).mid(0, listed), &Hold::toText) + rack.warnings;
}

} // namespace rackpanel
