#pragma once

#include "core/rack/records/activity_log.h"

namespace rackpanel {

class Rack;

/// From now on, records the rack's events in its activity log.
void logActivityOf(Rack &rack);

/// The entry that says that the device is online, or offline and why.
Activity stateActivity(const Rack &rack, const QString &id);

} // namespace rackpanel
