#pragma once

#include "core/base/clock.h"

namespace rackpanel {

/// Has the same value in every process, and keeps counting while the computer sleeps.
Clock &systemClock();

/// What systemClock() reads.
Duration timeSinceBoot();
Duration timeAsleep();

} // namespace rackpanel
