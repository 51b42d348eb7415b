#pragma once

#include "core/presets/preset_file.h"

namespace rackpanel::test {

/// Null if the preset says nothing about the device.
inline const PresetPart *partOf(const Preset &preset, const QString &device)
{
    const auto part = std::ranges::find(preset.parts, device, &PresetPart::device);
    return part == preset.parts.end() ? nullptr : &*part;
}

} // namespace rackpanel::test
