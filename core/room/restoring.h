#pragma once

#include "core/room/draft.h"

/// Edits that bring back what a room once had. They read its kept versions.
namespace rackpanel {

/// The rack and its presets. A preset that the version lacks goes to the deleted ones.
RoomEdit restoreVersion(const RoomVersion &version);
/// Replaces a rack file that cannot be read with the rack that is in use.
RoomEdit replaceUnreadableRack();

} // namespace rackpanel
