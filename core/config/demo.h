#pragma once

#include "core/base/result.h"

namespace rackpanel {

QString demoRackPath();
/// Copies the built-in demo rack and its presets there, unless the user has a copy already.
Result<QString> prepareDemoRack();

} // namespace rackpanel
