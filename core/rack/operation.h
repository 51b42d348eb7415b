#pragma once

#include "core/rack/change.h"
#include "core/result.h"

#include <functional>

namespace rackpanel {

class Rack;

/// Whether the change fits the device's model.
Result<> checkChange(const Change &change, const DeviceConfig &device);

/// A time as people type it, within what a card can count.
Result<std::chrono::seconds> readRelayTime(const QString &text);

struct OperationHooks
{
    std::function<void(qsizetype ended)> progress;
    /// Runs exactly once, perhaps before runOperation() returns.
    std::function<void(const Report &)> finished;
};

/// Checks a request as a whole, applies the locks, and hands what is left to the devices in a safe
/// order. This is the inside of Rack::submit().
void runOperation(Rack &rack, quint64 id, const Request &request, OperationHooks hooks);

} // namespace rackpanel
