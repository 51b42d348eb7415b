#include "core/room/adding.h"

#include "core/base/text.h"
#include "core/room/references.h"

namespace rackpanel {
namespace {

Result<> reinstate(RackConfig &rack, const RemovedDevice &removed, const DeviceConfig &unit,
                   const QString &port)
{
    if (rack.device(removed.id))
        return Error{Text::tr("The rack has a device \"%1\" again.").arg(removed.id)};
    const DeviceConfig *old = removed.rack.device(removed.id);
    DeviceConfig device = old ? *old : DeviceConfig{.id = removed.id};
    device.name = unit.name.isEmpty() ? device.name : unit.name;
    device.model = unit.model;
    device.machine = unit.machine;
    device.locked = device.locked & ChannelSet::upTo(unit.model->channels());
    if (!unit.follows.isEmpty() || !rack.checkLeader(device))
        device.follows = unit.follows;
    if (Result<> placed = rack.place(device, port); !placed || !old)
        return placed;

    const LinkConfig &oldLink = removed.rack.links[removed.rack.linkOf(removed.id)];
    if (LinkConfig &link = rack.links[rack.linkOf(removed.id)];
        link.devices.size() == 1 && link.port == oldLink.port)
        link = {link.port,      oldLink.settings, link.devices,
                oldLink.origin, oldLink.baud,     oldLink.doubts};
    for (const QString &id : old->followers) {
        DeviceConfig *follower = rack.device(id);
        if (!follower || !follower->follows.isEmpty())
            continue;
        follower->follows = removed.id;
        if (!rack.checkLeader(*follower))
            follower->follows.clear();
    }
    QStringList &served = rack.videohub.devices;
    if (const qsizetype place = removed.rack.videohub.devices.indexOf(removed.id); place >= 0)
        served.insert(std::min(place, served.size()), removed.id);
    return {};
}

QString freshId(const QString &proposal, const RackConfig &rack,
                const QList<RemovedDevice> &removed)
{
    QString id = proposal;
    const auto isIt = [&id](const RemovedDevice &each) { return sameName(each.id, id); };
    for (int count = 2; rack.device(id) || std::ranges::any_of(removed, isIt); ++count)
        id = proposal + '-' + num(count);
    return id;
}

} // namespace

QList<RemovedDevice> removedDevices(const Room &room)
{
    QMap<QString, RemovedDevice> removed;
    for (const PresetIndex::Entry &entry : room.presets.entries()) {
        for (const PresetPart &part :
             entry.preset ? allPartsOf(*entry.preset) : QList<PresetPart>()) {
            if (!part.isEmpty() && !room.rack.device(part.device))
                removed[nameKey(part.device)] = {part.device, !part.routes.isEmpty()};
        }
    }
    qsizetype sought = room.path.file.isEmpty() ? 0 : removed.size();
    QSet<QString> seen;
    for (const RoomVersion &version :
         sought > 0 ? roomVersions(room.path.file) : QList<RoomVersion>()) {
        if (sought == 0 || seen.contains(version.rackCopy))
            continue;
        seen << version.rackCopy;
        const Result<RackConfig> rack = rackOf(version, room.path.file);
        for (RemovedDevice &device : removed) {
            if (const DeviceConfig *old = rack ? rack->device(device.id) : nullptr;
                old && !device.rack.device(device.id)) {
                device = {old->id, old->model->isSwitcher(), *rack};
                --sought;
            }
        }
    }
    return removed.values();
}

Result<> addDevices(RackConfig &rack, const QList<NewDevice> &devices,
                    const QList<RemovedDevice> &removed)
{
    QHash<QString, QString> ids;
    for (const NewDevice &each : devices) {
        DeviceConfig device = each.device;
        device.follows = ids.value(device.follows, device.follows);
        device.id = ids[each.device.id] =
            each.replaces ? each.replaces->id : freshId(device.id, rack, removed);
        if (device.name.isEmpty() && !(each.replaces && each.replaces->rack.device(device.id)))
            device.name = each.usualName;
        if (Result<> placed = each.replaces ? reinstate(rack, *each.replaces, device, each.port)
                                            : rack.place(device, each.port);
            !placed)
            return placed;
        each.tune(rack.links[rack.linkOf(device.id)]);
    }
    return {};
}

RackEdit undoRemoval(const QString &id, const RackConfig &before)
{
    return [id, before](RackConfig &rack) {
        DeviceConfig unit = *before.device(id);
        unit.follows.clear();
        return reinstate(rack, {id, unit.model->isSwitcher(), before}, unit,
                         before.links[before.linkOf(id)].port);
    };
}

} // namespace rackpanel
