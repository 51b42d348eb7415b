#pragma once

#include "app/host/held_rack.h"
#include "core/seat/client/seat.h"

namespace rackpanel {

/// Opens a window's seat at the rack file `path`: it holds the rack if nobody does, and otherwise
/// attaches to the holder. If that holder exits, the seat takes over or attaches to the next.
/// `duty` is what it does while it holds the rack.
Result<std::unique_ptr<Seat>> openSeat(const QString &path, const HeldRack::Handler &handler,
                                       HeldRack::Duty duty);

} // namespace rackpanel
