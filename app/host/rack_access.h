#pragma once

#include "app/host/held_rack.h"
#include "core/seat/client/seat.h"

namespace rackpanel {

/// A window's seat at the rack file `path`. It holds the rack if nobody does, and otherwise
/// attaches to the holder. When that one ends, it takes the rack over or attaches to the next.
Result<std::unique_ptr<Seat>> openSeat(const QString &path, const HeldRack::Handler &handler);

} // namespace rackpanel
