#pragma once

#include "core/rack/rack.h"

namespace rackpanel {

/// From now on, a press of a card's button recalls the preset that the rack file gives it.
void enableButtonActions(Rack &rack);

} // namespace rackpanel
