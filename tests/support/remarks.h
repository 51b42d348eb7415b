#pragma once

#include "core/config/holds.h"
#include "core/config/rack_file.h"
#include "core/presets/preset_file.h"

namespace rackpanel::test {

/// Why a rack cannot be read, or else all that the reader has to say of it.
inline QString remarks(const Result<RackConfig> &rack)
{
    return rack ? remarksOn(*rack).join('\n') : rack.error().text;
}

inline QString remarks(const Result<Preset> &preset)
{
    return preset ? remarksOn(*preset).join('\n') : preset.error().text;
}

/// The same for the text of either kind of file, which is called f.json.
inline QString remarksOnFile(const QByteArray &text)
{
    return text.contains("rackpanel-rack") ? remarks(parseRack(text, "f.json"))
                                           : remarks(parsePreset(text, "f.json"));
}

/// The file as it is saved unedited.
inline QByteArray resaved(const QByteArray &text)
{
    return text.contains("rackpanel-rack") ? toBytes(*parseRack(text, "f.json"))
                                           : toBytes(*parsePreset(text, "f.json"));
}

} // namespace rackpanel::test
