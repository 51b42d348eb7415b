#pragma once

#include "core/base/json_reader.h"
#include "core/config/rack_config.h"

namespace rackpanel {

/// Reads each switcher's `follows`. Call it once the rack has all its devices.
void readLevels(JsonReader &reader, RackConfig &rack);

} // namespace rackpanel
