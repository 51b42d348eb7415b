#pragma once

#include "core/seat/seat_transport.h"

namespace rackpanel {

class Dispatcher;
class Services;

/// The holder's side of one seat: it carries out the seat's requests and sends it each change.
/// Submitted switching continues after it is destroyed. It must not outlive the arguments.
std::unique_ptr<SeatTransport> createSeatSession(Dispatcher &dispatcher, const Services &services);

} // namespace rackpanel
