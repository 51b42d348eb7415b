#pragma once

#include "core/model/change.h"

#include <functional>

namespace rackpanel {

class SendGuard;
class Rack;

struct OperationHooks
{
    std::function<void(qsizetype ended)> progress;
    /// All that is left of it are the ends of pulses. It runs once at most.
    std::function<void()> pulsing;
    /// Runs exactly once, perhaps before runOperation() returns.
    std::function<void(const Report &)> finished;
};

/// Checks a request as a whole, and hands it to the devices in a safe order, each command with the
/// lookout's last look. This is the inside of Rack::submit().
void runOperation(Rack &rack, SendGuard &guard, quint64 id, const Request &request,
                  OperationHooks hooks);

} // namespace rackpanel
