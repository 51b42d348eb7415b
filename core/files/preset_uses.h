#pragma once

#include "core/files/preset_library.h"
#include "core/files/rack_config.h"

#include <functional>

/// What names a preset: a card's buttons, the schedule, and the steps of sequences.
namespace rackpanel {

/// What the rack file names does not depend on how the holder spelt the rack's name, so here the
/// folder beside the rack file itself comes first.
Result<Preset> presetOfRack(PresetLibrary &library, const QString &name);

/// One line for each use of a preset that does not exist, and each button whose exists twice.
QStringList missingPresets(const RackConfig &rack, PresetLibrary &library);

/// Writes an edited preset. If its name has changed, whatever named it follows, the rack file by
/// way of `editRack`. Returns the file's path.
Result<QString> updatePreset(PresetLibrary &library, const Preset &preset, const QString &oldName,
                             const RackConfig &rack,
                             const std::function<Result<>(const RackEdit &)> &editRack);

} // namespace rackpanel
