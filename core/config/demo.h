#pragma once

#include "core/base/result.h"

namespace rackpanel {

QString demoRackPath();
/// Copies the built-in demo rack and its presets to demoRackPath(), unless they are there.
Result<QString> prepareDemoRack();

} // namespace rackpanel
