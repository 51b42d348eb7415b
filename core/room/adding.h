#pragma once

#include "core/room/room.h"

/// Adding devices, perhaps in the place of those that a room once had.
namespace rackpanel {

/// A device that the rack no longer has.
struct RemovedDevice
{
    QString id;
    bool isSwitcher = false;
    /// The last rack that had it; without the device if no version has.
    RackConfig rack;

    QString title() const { return rack.device(id) ? rack.device(id)->title() : id; }
};

/// Those that presets still name. It waits for the disk.
QList<RemovedDevice> removedDevices(const Room &room);

struct NewDevice
{
    /// Its id is a proposal, by which the others that come with it may follow it.
    DeviceConfig device;
    /// Its name if it has none, and inherits none.
    QString usualName;
    QString port;
    /// Sets the speed of the link that it has joined.
    std::function<void(LinkConfig &)> tune = [](LinkConfig &) {};
    /// It gets that one's id, labels and rules, and the followers that it had.
    std::optional<RemovedDevice> replaces;
};

/// None gets the id of one of `removed` unless it replaces that, since the old presets would then
/// drive it without the old interlocks and limits.
Result<> addDevices(RackConfig &rack, const QList<NewDevice> &devices,
                    const QList<RemovedDevice> &removed = {});
/// Brings back a device just as `before` had it.
RackEdit undoRemoval(const QString &id, const RackConfig &before);

} // namespace rackpanel
