#pragma once

#include "core/base/clock.h"

namespace rackpanel {

/// Has the same value in every process, and keeps counting while the computer sleeps.
Clock &systemClock();

} // namespace rackpanel
