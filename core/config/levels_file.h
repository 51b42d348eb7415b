#pragma once

#include "core/base/json_reader.h"
#include "core/config/rack_config.h"

/// A switcher's `follows` in the rack file.
namespace rackpanel {

/// Once all devices are read. In a file of version 1, what resembles no id is taken for a note.
void readLevels(JsonReader &reader, RackConfig &rack);
void writeLevels(Json &json, const DeviceConfig &switcher, bool mayHoldNotes);

} // namespace rackpanel
