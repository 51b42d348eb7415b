#pragma once

#include "core/commands/rack_mirror.h"

namespace rackpanel::mqtt {

/// "running", "live", "idle" or "unknown", as TOPIC/preset/NAME gives it, by the preset's name.
QMap<QString, QByteArray> presetStates(Rack &rack, const RackMirror &mirror);

/// Includes the name that a broken file last had, so that a typo takes nothing away.
QStringList presetNames(const PresetIndex &presets);

} // namespace rackpanel::mqtt
