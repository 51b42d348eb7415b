#pragma once

#include "core/model/state.h"

/// Copies the state of a live rack into plain values.
namespace rackpanel {

class Rack;

/// `id` must be in the rack.
DeviceState captureDevice(const Rack &rack, const QString &id);
RackState captureState(const Rack &rack);

} // namespace rackpanel
