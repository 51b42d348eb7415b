#pragma once

#include "core/room/plan.h"
#include "core/room/room.h"

namespace rackpanel {

/// What differs between two racks, in the user's words. Empty only if their files are the same.
QList<EditLine> changesBetween(const RackConfig &before, const RackConfig &after);
/// One sentence for each thing that works in `before`, and would stop with that rack and these
/// preset files. See PresetIndex::with().
QStringList breakageOf(const Room &before, const RackConfig &rack,
                       const QMap<QString, FileImage> &presets);

/// "Hall, output 8 (Archive): locked"
QString lockText(const DeviceConfig &device, int number, bool locked);
/// "22:00 daily: Power down"
QString entryText(const ScheduleEntry &entry);

} // namespace rackpanel
