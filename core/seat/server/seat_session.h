#pragma once

#include "core/seat/seat_transport.h"

namespace rackpanel {

class Dispatcher;
class Services;

/// The holder's side of one seat. It carries out the seat's requests, and sends it each change.
/// What the seat has asked to switch goes on without it. It must not outlive the arguments.
std::unique_ptr<SeatTransport> createSeatSession(Dispatcher &dispatcher, const Services &services);

} // namespace rackpanel
