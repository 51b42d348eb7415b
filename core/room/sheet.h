#pragma once

#include "core/room/room.h"

namespace rackpanel {

/// Writes the room's record as one HTML page, for printing. It waits for the disk.
Result<> writeSheet(const Room &room, const QString &path);
bool isSheet(const QString &path);

} // namespace rackpanel
