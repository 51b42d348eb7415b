#pragma once

#include "core/files/preset_library.h"
#include "core/files/rack_config.h"

#include <functional>

/// The tie between a card's buttons and the presets that they recall.
namespace rackpanel {

/// What a button recalls does not depend on how the holder spelt the rack's name, so here the
/// folder beside the rack file itself comes first.
Result<Preset> presetOfButton(PresetLibrary &library, const QString &name);

/// One line for each button whose preset does not exist, or exists twice.
QStringList missingButtonPresets(const RackConfig &rack, PresetLibrary &library);

/// Writes an edited preset. If its name has changed, `editRack` is used so that the buttons that
/// recalled it still do. Returns the file's path.
Result<QString> updatePreset(PresetLibrary &library, const Preset &preset, const QString &oldName,
                             const RackConfig &rack,
                             const std::function<Result<>(const RackEdit &)> &editRack);

} // namespace rackpanel
