#pragma once

#include "core/base/json.h"

/// The rack file's `schedule` and `holidays`.
namespace rackpanel {

class JsonReader;
struct RackConfig;

void readSchedule(JsonReader &reader, const Json &root, RackConfig &rack);
void writeSchedule(Json &root, const RackConfig &rack);
/// Whether they hold something that a reader of version 2 would ignore or refuse.
bool scheduleNeedsVersion3(const RackConfig &rack);

} // namespace rackpanel
