#pragma once

#include "core/config/rack_config.h"
#include "core/room/plan.h"

namespace rackpanel {

/// What differs between two racks, in the user's words. Empty only if their files are the same.
QList<EditLine> changesBetween(const RackConfig &before, const RackConfig &after);

/// "Hall, output 8 (Archive): locked"
QString lockText(const DeviceConfig &device, int number, bool locked);
/// "22:00 daily: Power down"
QString entryText(const ScheduleEntry &entry);

} // namespace rackpanel
