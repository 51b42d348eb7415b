#pragma once

#include "core/config/rack_config.h"
#include "core/rack/operations/operation.h"

/// Applies interlocks and limits to an operation.
namespace rackpanel {

class Rack;

/// The cards that must be read before applyRelayRules() can resolve a toggle or a stored delay.
QStringList cardsToRead(const Operation &operation, const Rack &rack);
/// Makes each change that switches on a limited relay a timer. For each change that switches on an
/// interlocked relay, adds changes that switch the rest of its group off.
void applyRelayRules(Operation &operation, const Rack &rack);

} // namespace rackpanel
