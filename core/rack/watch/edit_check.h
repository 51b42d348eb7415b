#pragma once

#include "core/room/plan.h"

namespace rackpanel {

class Rack;

/// Refuses an edit that would give another meaning to a relay that is on, or to the steps that a
/// running sequence has yet to take.
Result<> checkEditFits(Rack &rack, const Plan &plan);

} // namespace rackpanel
