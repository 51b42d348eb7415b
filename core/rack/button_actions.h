#pragma once

#include "core/rack/rack.h"

namespace rackpanel {

/// From now on, a press of a card's button recalls the preset that the rack file gives it.
void enableButtonActions(Rack &rack);

/// Writes an edited preset. If its name has changed, the buttons that recalled it still do.
/// Returns the file's path.
Result<QString> updatePreset(Rack &rack, PresetLibrary &library, const Preset &preset,
                             const QString &oldName);

/// One line for each button whose preset does not exist, or exists twice.
QStringList missingButtonPresets(Rack &rack);

} // namespace rackpanel
