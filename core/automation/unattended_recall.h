#pragma once

#include "core/files/preset_uses.h"
#include "core/rack/rack.h"
#include "core/rack/recall.h"

namespace rackpanel {

/// The recall of a preset that the rack file names.
inline Result<Request> unattendedRecall(Rack &rack, const QString &name, const QString &by)
{
    const PresetFinder find = std::bind_front(presetOfRack, std::ref(rack.presets()));
    const Result<Preset> preset = find(name);
    return preset ? recallRequest(*preset, rack.config(), by, find) : preset.error();
}

} // namespace rackpanel
