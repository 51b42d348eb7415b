#pragma once

#include "core/base/json_reader.h"
#include "core/config/rack_config.h"

/// A card's `interlocks` and `limits`.
namespace rackpanel {

void readRelayRules(JsonReader &reader, const Json &json, DeviceConfig &card);
void writeRelayRules(Json &json, const DeviceConfig &card);

} // namespace rackpanel
