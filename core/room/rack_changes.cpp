#include "core/room/rack_changes.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

namespace rackpanel {
namespace {

/// The numbers for which the two maps differ.
template <typename T>
QList<int> differing(const QMap<int, T> &before, const QMap<int, T> &after)
{
    QMap<int, T> both = before;
    both.insert(after);
    QList<int> numbers = both.keys();
    numbers.removeIf([&](int number) { return before.value(number) == after.value(number); });
    return numbers;
}

QString interlockText(const Interlock &group)
{
    return Text::tr("relays %1, with a pause of %2")
        .arg(toText(group.relays), formatFineTime(group.pause));
}

class Changes
{
public:
    QList<EditLine> between(const RackConfig &before, const RackConfig &after)
    {
        if (before.name != after.name)
            add(Text::tr("Named the rack \"%1\"").arg(after.name));
        for (const DeviceConfig *old : before.devices()) {
            if (!after.device(old->id))
                add(Text::tr("Removed %1").arg(old->title()), old->id);
        }
        for (const LinkConfig &link : after.links) {
            for (const DeviceConfig &device : link.devices)
                addDevice(before, link, device);
        }
        addSchedule(before, after);
        const auto addService = [&](const QString &name, const auto &settingsOf) {
            if (settingsOf(before) != settingsOf(after))
                add(Text::tr("Changed the settings of %1").arg(name));
        };
        addService(Text::tr("the web server"), [](const RackConfig &rack) {
            return std::tie(rack.web.enabled, rack.web.listen, rack.web.url);
        });
        addService(Text::tr("the Videohub server"), [](const RackConfig &rack) {
            const VideohubConfig &hub = rack.videohub;
            return std::tuple(hub.enabled, hub.listen, hub.allow,
                              hub.enabled ? hub.devices : QStringList());
        });
        addService(Text::tr("MQTT"), [](const RackConfig &rack) {
            const MqttConfig &mqtt = rack.mqtt;
            return std::tie(mqtt.enabled, mqtt.login, mqtt.topic, mqtt.control, mqtt.groups,
                            mqtt.prefix);
        });
        if (m_lines.isEmpty())
            add(Text::tr("Changed the rack file's notes or layout"));
        return m_lines;
    }

private:
    void add(const QString &text, const QString &device = {}, int number = 0)
    {
        m_lines.append({text, device, number});
    }

    /// Has a line for each text that only one of the lists has.
    void addDiffering(const QStringList &before, const QStringList &after, const QString &removed,
                      const QString &added, const QString &device = {})
    {
        const QSet<QString> old(before.begin(), before.end());
        const QSet<QString> now(after.begin(), after.end());
        for (const QString &text : before) {
            if (!now.contains(text))
                add(removed + text, device);
        }
        for (const QString &text : after) {
            if (!old.contains(text))
                add(added + text, device);
        }
    }

    void addDevice(const RackConfig &before, const LinkConfig &link, const DeviceConfig &device)
    {
        const DeviceConfig *old = before.device(device.id);
        const QString title = device.title();
        if (!old) {
            add(Text::tr("Added %1 (%2) on %3").arg(title, device.modelText(), link.port),
                device.id);
            return;
        }
        const auto addIf = [&](bool differs, const QString &text) {
            if (differs)
                add(title + ": " + text, device.id);
        };
        const LinkConfig &oldLink = before.links[before.linkOf(device.id)];
        addIf(old->title() != title, Text::tr("renamed from %1").arg(old->title()));
        addIf(old->modelText() != device.modelText(),
              Text::tr("now a %1, in place of a %2").arg(device.modelText(), old->modelText()));
        addIf(oldLink.port != link.port,
              Text::tr("moved from %1 to %2").arg(oldLink.port, link.port));
        addIf(oldLink.settings != link.settings || oldLink.baud != link.baud,
              Text::tr("changed the link's timing"));
        addIf(old->follows != device.follows, device.follows.isEmpty()
                                                  ? Text::tr("follows nothing")
                                                  : Text::tr("follows %1").arg(device.follows));
        for (const int number : (old->locked ^ device.locked).numbers())
            add(lockText(device, number, device.locked.contains(number)), device.id, number);
        for (const LabelKind kind : allLabelKinds) {
            for (const int number : differing(old->labels.value(kind), device.labels.value(kind))) {
                const QString was = old->ownLabel(kind, number);
                addIf(true,
                      Text::tr("relabelled %1").arg(device.mention(kind, number))
                          + (was.isEmpty() ? QString() : Text::tr(", which was \"%1\"").arg(was)));
            }
        }
        addRelayRules(*old, device);
    }

    void addRelayRules(const DeviceConfig &old, const DeviceConfig &card)
    {
        const QString title = card.title();
        addDiffering(textsOf(old.interlocks, interlockText),
                     textsOf(card.interlocks, interlockText),
                     Text::tr("%1: removed the interlock of ").arg(title),
                     Text::tr("%1: interlocked ").arg(title), card.id);
        for (const int relay : differing(old.limits, card.limits))
            add(title + ", " + card.mention(LabelKind::Relay, relay) + ": "
                    + (card.limits.contains(relay)
                           ? Text::tr("limited to %1").arg(formatFineTime(card.limits[relay]))
                           : Text::tr("no limit")),
                card.id, relay);
        for (const int button : differing(old.actions, card.actions))
            add(card.actions.contains(button)
                    ? Text::tr("%1, button %2: recalls \"%3\"")
                          .arg(title, num(button), card.actions[button])
                    : Text::tr("%1, button %2: recalls nothing").arg(title, num(button)),
                card.id, button);
    }

    void addSchedule(const RackConfig &before, const RackConfig &after)
    {
        const auto holidayText = [](const Holiday &holiday) {
            return holiday.from.toString(Qt::ISODate) + ", " + holiday.lengthText();
        };
        addDiffering(textsOf(before.schedule, entryText), textsOf(after.schedule, entryText),
                     Text::tr("Removed from the schedule: "), Text::tr("Added to the schedule: "));
        addDiffering(textsOf(before.holidays, holidayText), textsOf(after.holidays, holidayText),
                     Text::tr("Removed the holiday from "), Text::tr("Added a holiday from "));
    }

    QList<EditLine> m_lines;
};

} // namespace

QList<EditLine> changesBetween(const RackConfig &before, const RackConfig &after)
{
    return before.source == after.source ? QList<EditLine>() : Changes().between(before, after);
}

QString lockText(const DeviceConfig &device, int number, bool locked)
{
    return (locked ? Text::tr("%1, %2: locked") : Text::tr("%1, %2: unlocked"))
        .arg(device.title(), device.mention(device.channelKind(), number));
}

QString entryText(const ScheduleEntry &entry)
{
    QStringList when = QStringList{entry.daysText()} + entry.conditions();
    if (!entry.enabled)
        when << Text::tr("disabled");
    return Text::tr("\"%1\" at %2, %3").arg(entry.recall, entry.timeText(), when.join(", "));
}

} // namespace rackpanel
