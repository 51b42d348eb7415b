#pragma once

#include "core/config/rack_config.h"
#include "core/presets/preset_index.h"

namespace rackpanel {

/// One line for each button or step whose preset is missing, and each button whose preset exists
/// twice.
QStringList missingUnscheduledPresets(const RackConfig &rack, const PresetIndex &presets);

} // namespace rackpanel
