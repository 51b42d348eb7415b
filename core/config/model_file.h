#pragma once

#include "core/base/json_reader.h"
#include "core/config/rack_config.h"

namespace rackpanel {

/// Reads a device's "model" and the keys that go with it. Null after an error.
const Model *readModel(JsonReader &reader, const Json &device);
/// The value of such a key, as files and reports have it.
Json keyJson(const QString &value);
/// `device` still has what was read.
void writeModel(Json &device, const Model &model);

/// Call it once the link has its devices.
void readLinkBaud(JsonReader &reader, LinkConfig &link);
void writeLinkBaud(Json &json, const LinkConfig &link);

} // namespace rackpanel
