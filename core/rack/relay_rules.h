#pragma once

#include "core/config/rack_config.h"
#include "core/rack/operation.h"

/// What interlocks and limits make of a request.
namespace rackpanel {

class Rack;

/// The cards that must be read before applyRelayRules() can tell what a toggle or a stored delay
/// comes to.
QStringList cardsToRead(const Operation &operation, const Rack &rack);
/// Turns each on of a limited relay into a timer, and adds an off for the other members of each
/// interlock that something is to go on in.
void applyRelayRules(Operation &operation, const Rack &rack);

} // namespace rackpanel
