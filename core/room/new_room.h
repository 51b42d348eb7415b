#pragma once

#include "core/room/draft.h"

namespace rackpanel {

/// Writes a room with that rack, and with copies of those presets. A rack file that was there is
/// kept beside it. A preset that was there stays, and the plan's cautions name what is not copied.
RoomEdit newRoom(const RackConfig &rack, const PresetIndex &presets);

} // namespace rackpanel
