#pragma once

#include "core/room/room.h"

namespace rackpanel {

/// One sentence for each thing that works in `before`, and would stop with that rack and these
/// preset files. See PresetIndex::with().
QStringList breakageOf(const Room &before, const RackConfig &rack,
                       const QMap<QString, FileImage> &presets);

} // namespace rackpanel
