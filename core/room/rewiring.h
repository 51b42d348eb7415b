#pragma once

#include "core/room/draft.h"
#include "core/room/references.h"

namespace rackpanel {

/// The two have swapped their cables, so whatever named one now names the other. Both are of one
/// kind, and only relays may be on different devices. A switcher's followers are rewired with it.
RoomEdit rewire(const Subject &one, const Subject &other);

} // namespace rackpanel
