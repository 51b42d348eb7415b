#pragma once

#include "core/room/draft.h"

namespace rackpanel {

/// Edits a room that no program has open, such as a new one or one whose file has gone. It holds
/// the rack meanwhile, opens no port, and waits for the disk.
Result<Saved> editUnheldRoom(const RackPath &path, const RoomEdit &edit, const QString &by);

} // namespace rackpanel
