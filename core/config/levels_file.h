#pragma once

#include "core/base/json_reader.h"
#include "core/config/rack_config.h"

/// A switcher's `follows` in the rack file.
namespace rackpanel {

/// Call once all devices are read. In version 1, a value that resembles no id is a user's note.
void readLevels(JsonReader &reader, RackConfig &rack);
void writeLevels(Json &json, const DeviceConfig &switcher, bool mayHoldNotes);

} // namespace rackpanel
