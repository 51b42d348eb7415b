#include "core/base/text.h"
#include "core/room/edits.h"

namespace rackpanel {
namespace {

using Swap = std::pair<Subject, Subject>;

std::optional<Json> takeNumbered(Json *owner, const QString &key, int number)
{
    Json *object = owner ? owner->find(key) : nullptr;
    if (!object)
        return std::nullopt;
    const auto member = std::ranges::find_if(object->children, [number](const Json &each) {
        return parseWholeNumber(each.key) == number;
    });
    if (member == object->children.end())
        return std::nullopt;
    Json taken = std::move(*member);
    object->children.erase(member);
    return taken;
}

Json &objectIn(Json &owner, const QString &key)
{
    if (!owner.find(key))
        owner.set(key, Json::object());
    return *owner.find(key);
}

void putNumbered(Json &owner, const QString &key, int number, Json member)
{
    std::vector<Json> &members = objectIn(owner, key).children;
    member.key = num(number);
    members.insert(
        std::ranges::find_if(
            members, [number](const Json &each) { return parseWholeNumber(each.key) > number; }),
        std::move(member));
}

/// Swaps two numbered members, with their comments. `devices` has an object for each device's id.
void swapNumbered(Json &devices, const QString &key, const Swap &swap)
{
    const auto &[a, b] = swap;
    const std::optional<Json> ofA = takeNumbered(devices.find(a.device), key, a.number);
    const std::optional<Json> ofB = takeNumbered(devices.find(b.device), key, b.number);
    if (ofA)
        putNumbered(objectIn(devices, b.device), key, b.number, *ofA);
    if (ofB)
        putNumbered(objectIn(devices, a.device), key, a.number, *ofB);
}

void swapInParts(Json *devices, const Swap &swap)
{
    const auto &[a, b] = swap;
    if (!devices)
        return;
    if (a.kind == LabelKind::Relay) {
        for (const char *key : {"relays", "delays", "buttons"})
            swapNumbered(*devices, key, swap);
        return;
    }
    Json *part = devices->find(a.device);
    Json *routes = part ? part->find("routes") : nullptr;
    if (routes && a.kind == LabelKind::Output)
        swapNumbered(*devices, "routes", swap);
    for (Json &route : routes &&a.kind == LabelKind::Input ? routes->children : std::span<Json>()) {
        const std::optional<int> input = parseWholeNumber(route.text);
        if (!route.hasKey(noteKey) && (input == a.number || input == b.number))
            route.text = num(input == a.number ? b.number : a.number);
    }
}

template <typename T>
void swapValues(QMap<int, T> &ofA, int a, QMap<int, T> &ofB, int b)
{
    const std::optional<T> atA = ofA.contains(a) ? std::optional(ofA.take(a)) : std::nullopt;
    const std::optional<T> atB = ofB.contains(b) ? std::optional(ofB.take(b)) : std::nullopt;
    if (atA)
        ofB[b] = *atA;
    if (atB)
        ofA[a] = *atB;
}

void swapMembers(ChannelSet &ofA, int a, ChannelSet &ofB, int b)
{
    if (ofA.contains(a) != ofB.contains(b)) {
        ofA = ofA ^ ChannelSet { a };
        ofB = ofB ^ ChannelSet { b };
    }
}

void swapInRack(RackConfig &rack, const Swap &swap, LabelKind kind)
{
    const auto &[a, b] = swap;
    DeviceConfig &one = *rack.device(a.device);
    DeviceConfig &other = *rack.device(b.device);
    // The comments beside labels and limits move with them.
    Json origins = Json::object();
    origins.set(one.id, one.origin);
    origins.set(other.id, other.origin);
    swapNumbered(origins, keyword(kind) + 's', swap);
    swapNumbered(origins, "limits", swap);
    for (DeviceConfig *device : {&one, &other})
        device->origin.children = origins.find(device->id)->children;

    swapValues(one.labels[kind], a.number, other.labels[kind], b.number);
    if (kind == LabelKind::Input)
        return;
    swapMembers(one.locked, a.number, other.locked, b.number);
    swapValues(one.limits, a.number, other.limits, b.number);
    for (Interlock &group : one.interlocks) {
        if (&one == &other)
            swapMembers(group.relays, a.number, group.relays, b.number);
    }
}

/// The swap itself, and the same on each follower.
Result<QList<Swap>> levelsOf(const Swap &swap, const RackConfig &rack)
{
    const auto &[a, b] = swap;
    const DeviceConfig &device = *rack.device(a.device);
    const DeviceConfig *leader = rack.device(device.follows);
    if (leader && a.kind && std::min(a.number, b.number) <= leader->count(*a.kind))
        return Error{
            Text::tr("%1 follows %2 number by number. Swap the cables on both, and rewire %2.")
                .arg(device.title(), leader->title())};
    QList<Swap> swaps{swap};
    for (const QString &id : device.followers)
        swaps.append({{id, a.kind, a.number}, {id, b.kind, b.number}});
    return swaps;
}

Result<> checkEnd(const Subject &end, const Subject &partner, LabelKind kind,
                  const RackConfig &rack)
{
    const Result<const DeviceConfig *> found = rack.resolve(end.device);
    if (const Result<int> exists = found ? (*found)->resolve(kind, num(end.number)) : found.error();
        !exists)
        return exists.error();
    const DeviceConfig &device = **found;
    if (end.device == partner.device && end.number == partner.number)
        return Error{Text::tr("That is the same %1 twice.").arg(keyword(kind))};
    if (end.device != partner.device && kind != LabelKind::Relay)
        return Error{Text::tr("Only a relay can be rewired to another device.")};
    if (const Interlock *group = device.interlockOf(end.number);
        group && end.device != partner.device)
        return Error{Text::tr("Nothing was rewired: %1 is in the interlock of relays %2, which "
                              "cannot reach across cards. Remove the interlock first.")
                         .arg(device.mention(kind, end.number), toText(group->relays))};
    return {};
}

/// What is not understood cannot follow, and would act on the old numbers once it is mended.
Result<> checkUnderstood(const QStringList &devices, const Room &room)
{
    QString cause;
    for (const QString &id : devices) {
        if (const Doubts &doubts = room.rack.device(id)->heldBy; !doubts.isEmpty())
            cause = firstText(doubts);
        for (const PresetIndex::Entry &entry : room.presets.files()) {
            if (entry.isGood())
                continue;
            const QString text = entry.image.file.bytes() + entry.image.lastGood.bytes();
            if (text.contains(id, Qt::CaseInsensitive))
                cause = entry.preset ? firstText(entry.preset->doubts) : entry.preset.error().text;
        }
    }
    if (cause.isEmpty())
        return {};
    return Error{
        Text::tr("Nothing was rewired, since this could not follow. Mend it first. %1").arg(cause)};
}

Result<> swapInPresets(Draft &draft, const QList<Swap> &swaps)
{
    const auto swapAll = [&swaps](Json &root) {
        Json *steps = root.find("steps");
        for (const Swap &swap : swaps) {
            swapInParts(root.find("devices"), swap);
            for (Json &step : steps ? steps->children : std::span<Json>())
                swapInParts(step.find("devices"), swap);
        }
    };
    for (const PresetIndex::Entry &entry : draft.room().presets.files()) {
        const auto isNamed = [&entry](const Swap &swap) {
            return entry.preset
                   && (names(*entry.preset, swap.first) || names(*entry.preset, swap.second));
        };
        if (std::ranges::none_of(swaps, isNamed))
            continue;
        const qsizetype files = draft.plan().files.size();
        if (Result<> rewritten = draft.rewrite(entry, swapAll); !rewritten)
            return rewritten;
        if (draft.plan().files.size() > files)
            draft.say(Text::tr("The preset \"%1\" follows").arg(entry.name));
    }
    return {};
}

QStringList cautionsFor(const Swap &swap, const RackConfig &rack)
{
    const DeviceConfig &device = *rack.device(swap.first.device);
    QStringList cautions;
    for (const QString &id : device.followers)
        cautions << Text::tr("Swap the same two cables on %1, which follows.")
                        .arg(rack.device(id)->title());
    if (swap.first.kind == LabelKind::Relay)
        cautions << Text::tr("The card's stored delays, button modes and buttons stay with their "
                             "numbers. Check them.");
    cautions << Text::tr(
        "Numbers that are kept elsewhere do not follow: in deleted or exported presets, "
        "scripts, a Stream Deck, Home Assistant or a Videohub client.");
    return cautions;
}

} // namespace

RoomEdit rewire(const Subject &one, const Subject &other)
{
    return [one, other](Draft &draft) -> Result<> {
        const RackConfig &rack = draft.room().rack;
        const LabelKind kind = one.kind.value_or(LabelKind::Relay);
        for (const Result<> &fits : {draft.checkRackIsReadable(), checkEnd(one, other, kind, rack),
                                     checkEnd(other, one, kind, rack)}) {
            if (!fits)
                return fits;
        }
        const Result<QList<Swap>> swaps = levelsOf({one, other}, rack);
        if (!swaps)
            return swaps.error();
        Plan &plan = draft.plan();
        for (const auto &[a, b] : *swaps)
            plan.renumbered << a.device << b.device;
        plan.renumbered.removeDuplicates();
        if (Result<> understood = checkUnderstood(plan.renumbered, draft.room()); !understood)
            return understood;

        const DeviceConfig &first = *rack.device(one.device);
        const DeviceConfig &second = *rack.device(other.device);
        draft.say(Text::tr("%1: swapped %2 with %3")
                      .arg(first.title(), first.mention(kind, one.number),
                           (&first == &second ? QString() : second.title() + ", ")
                               + second.mention(kind, other.number)));
        for (const Swap &swap : *swaps)
            swapInRack(draft.rack(), swap, kind);
        if (kind == LabelKind::Relay)
            plan.needsOff = {{one.device, one.number, SwitchRelay{}},
                             {other.device, other.number, SwitchRelay{}}};
        plan.cautions = cautionsFor({one, other}, rack);
        return swapInPresets(draft, *swaps);
    };
}

} // namespace rackpanel
