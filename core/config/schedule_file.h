#pragma once

#include "core/base/doubt.h"

/// The rack file's `schedule` and `holidays`.
namespace rackpanel {

class JsonReader;
struct RackConfig;

void readSchedule(JsonReader &reader, const Json &root, RackConfig &rack);
/// Sets each entry's `unclear`. Call it once the rack has its own doubts.
void holdEntries(RackConfig &rack);
void writeSchedule(Json &root, const RackConfig &rack, const Finish &finish);

} // namespace rackpanel
