#pragma once

#include "core/base/clock.h"

namespace rackpanel {

/// It reads the same in every process, and goes on while the computer sleeps.
Clock &systemClock();

} // namespace rackpanel
