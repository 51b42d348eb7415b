#include "core/room/references.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/config/key_ring.h"
#include "core/room/rack_changes.h"

namespace rackpanel {
namespace {

bool setsAny(const Preset &preset, const std::function<bool(const Subject &)> &fits)
{
    return std::ranges::any_of(allPartsOf(preset), [&fits](const PresetPart &part) {
        const auto fitsAny = [&](LabelKind kind, const QList<int> &numbers) {
            return std::ranges::any_of(numbers, [&](int number) {
                return fits({part.device, kind, number});
            });
        };
        return fitsAny(LabelKind::Input, part.routes.values())
               || fitsAny(LabelKind::Output, part.routes.keys())
               || fitsAny(LabelKind::Relay,
                          part.relays.keys() + part.delays.keys() + part.buttons.keys());
    });
}

/// The presets that `isDirect` picks, and the sequences that recall them, however deeply nested.
QList<Use> withRecallers(const std::function<bool(const Preset &)> &isDirect,
                         const PresetIndex &presets)
{
    QList<Use> uses;
    QMultiHash<QString, QString> recallers;
    QSet<QString> found;
    for (const PresetIndex::Entry &entry : presets.entries()) {
        const Preset *preset = entry.lastGood ? &*entry.lastGood
                               : entry.preset ? &*entry.preset
                                              : nullptr;
        if (!preset)
            continue;
        if (isDirect(*preset) || (entry.lastGood && entry.preset && isDirect(*entry.preset))) {
            uses.append(
                {Use::Kind::Preset, entry.name, Text::tr("The preset \"%1\"").arg(entry.name)});
            found << nameKey(entry.name);
        }
        for (const PresetStep &step : preset->steps) {
            if (step.kind == PresetStep::Kind::Recall)
                recallers.insert(nameKey(step.recall), entry.name);
        }
    }
    for (qsizetype next = 0; next < uses.size(); ++next) {
        const QString inner = uses[next].name;
        for (const QString &name : recallers.values(nameKey(inner))) {
            if (!found.contains(nameKey(name)))
                uses.append({Use::Kind::Preset, name,
                             Text::tr(R"(The preset "%1", through "%2")").arg(name, inner)});
            found << nameKey(name);
        }
    }
    return uses;
}

QSet<QString> keysOf(const QList<Use> &presets)
{
    QSet<QString> keys;
    for (const Use &use : presets)
        keys << nameKey(use.name);
    return keys;
}

/// The entries and buttons that recall one of these presets, by nameKey().
QList<Use> triggersOf(const QSet<QString> &presets, const RackConfig &rack)
{
    QList<Use> uses;
    for (const ScheduleEntry &entry : rack.schedule) {
        if (presets.contains(nameKey(entry.recall)))
            uses.append({Use::Kind::Schedule, entry.recall,
                         Text::tr("The schedule: %1").arg(entryText(entry))});
    }
    for (const DeviceConfig *card : rack.devices()) {
        for (const auto &[button, name] : card->actions.asKeyValueRange()) {
            if (presets.contains(nameKey(name)))
                uses.append({Use::Kind::Button, name,
                             Text::tr("Button %1 of %2, which recalls \"%3\"")
                                 .arg(num(button), card->title(), name)});
        }
    }
    return uses;
}

QList<Use> presetUses(const Subject &subject, const DeviceConfig &device, const Room &room)
{
    const Subject onLeader{device.follows, subject.kind, subject.number};
    const QList<Use> uses = withRecallers(
        [&](const Preset &preset) {
            return names(preset, subject) || (!device.follows.isEmpty() && names(preset, onLeader));
        },
        room.presets);
    return uses + triggersOf(keysOf(uses), room.rack);
}

QList<Use> ruleUses(const Subject &subject, const DeviceConfig &device)
{
    const LabelKind kind = device.channelKind();
    const ChannelSet numbers = !subject.kind          ? ChannelSet::upTo(device.model->channels())
                               : subject.kind == kind ? ChannelSet{subject.number}
                                                      : ChannelSet();
    QList<Use> uses;
    for (const Interlock &group : device.interlocks) {
        if (!(group.relays & numbers).isEmpty())
            uses.append({Use::Kind::Interlock, toText(group.relays),
                         Text::tr("The interlock of relays %1").arg(toText(group.relays))});
    }
    for (const int number : numbers.numbers()) {
        const QString name = device.mention(kind, number);
        if (device.limits.contains(number))
            uses.append({Use::Kind::Limit, name,
                         Text::tr("The limit of %1 for %2")
                             .arg(formatFineTime(device.limits[number]), name)});
        if (device.locked.contains(number))
            uses.append({Use::Kind::Lock, name, Text::tr("The lock on %1").arg(name)});
    }
    return uses;
}

} // namespace

QString toText(const Subject &subject, const RackConfig &rack)
{
    const DeviceConfig *device = rack.device(subject.device);
    if (!device)
        return subject.device;
    return device->title()
           + (subject.kind ? ", " + device->mention(*subject.kind, subject.number) : QString());
}

QString keyword(Use::Kind kind)
{
    return std::array{"preset", "schedule", "button",   "interlock", "limit",
                      "lock",   "follower", "videohub", "key"}
        .at(static_cast<size_t>(kind));
}

QSet<QString> presetsSetting(const std::function<bool(const Subject &)> &fits,
                             const PresetIndex &presets)
{
    return keysOf(
        withRecallers([&fits](const Preset &preset) { return setsAny(preset, fits); }, presets));
}

QList<PresetPart> allPartsOf(const Preset &preset)
{
    QList<PresetPart> parts = preset.parts;
    for (const PresetStep &step : preset.steps)
        parts += step.parts;
    return parts;
}

bool names(const Preset &preset, const Subject &subject)
{
    const auto awaitsIt = [&subject](const PresetStep &step) {
        return !subject.kind && sameName(step.awaited, subject.device);
    };
    const auto isIt = [&subject](const Subject &each) {
        return (!subject.kind || (each.kind == subject.kind && each.number == subject.number))
               && sameName(each.device, subject.device);
    };
    return setsAny(preset, isIt) || std::ranges::any_of(preset.steps, awaitsIt);
}

bool recalls(const Preset &sequence, const QString &name)
{
    return std::ranges::any_of(sequence.steps, [&name](const PresetStep &step) {
        return step.kind == PresetStep::Kind::Recall && sameName(step.recall, name);
    });
}

QList<Use> usesOf(const Subject &subject, const Room &room)
{
    const RackConfig &rack = room.rack;
    const DeviceConfig *device = rack.device(subject.device);
    if (!device)
        return {};
    QList<Use> uses = presetUses(subject, *device, room) + ruleUses(subject, *device);
    for (const QString &id : device->followers)
        uses.append(
            {Use::Kind::Follower, id, Text::tr("%1, which follows").arg(rack.device(id)->title())});
    if (subject.kind)
        return uses;
    for (const auto &[button, name] : device->actions.asKeyValueRange()) {
        const Use own{Use::Kind::Button, name,
                      Text::tr("Button %1 of %2, which recalls \"%3\"")
                          .arg(num(button), device->title(), name)};
        if (std::ranges::count(uses, own.text, &Use::text) == 0)
            uses << own;
    }
    if (rack.videohub.enabled && rack.videohub.devices.contains(device->id))
        uses.append({Use::Kind::Videohub, rack.videohub.listen, Text::tr("The Videohub server")});
    return uses;
}

QList<Use> usesOfPreset(const QString &name, const Room &room)
{
    QList<Use> uses;
    for (const PresetIndex::Entry &entry : room.presets.entries()) {
        if ((entry.preset && recalls(*entry.preset, name))
            || (entry.lastGood && recalls(*entry.lastGood, name)))
            uses.append(
                {Use::Kind::Preset, entry.name, Text::tr("A step of \"%1\"").arg(entry.name)});
    }
    uses += triggersOf({nameKey(name)}, room.rack);
    const QList<const PresetIndex::Entry *> named = room.presets.entriesNamed(name);
    const Result<QList<WebKey>> keys = parseKeys(room.keys.bytes(), {});
    for (const WebKey &key : keys && !named.isEmpty() ? *keys : QList<WebKey>()) {
        if (!key.group.isEmpty() && sameName(key.group, named.first()->place.group))
            uses.append({Use::Kind::Key, key.name,
                         Text::tr("The key \"%1\", through the group").arg(key.name)});
    }
    return uses;
}

} // namespace rackpanel
