#pragma once

#include "core/rack/activity_log.h"

namespace rackpanel {

class Rack;

/// Puts what happens in the rack into words in its activity log, for as long as the rack lives.
void logActivityOf(Rack &rack);

/// That the device is online, or offline and why.
Activity stateActivity(const Rack &rack, const QString &id);

} // namespace rackpanel
