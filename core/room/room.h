#pragma once

#include "core/config/rack_config.h"
#include "core/config/rack_path.h"
#include "core/presets/preset_index.h"

namespace rackpanel {

/// All that users keep for one room, as one value. A copy is cheap.
struct Room
{
    /// Empty for a rack in memory.
    RackPath path;
    /// The last that could be read.
    RackConfig rack;
    /// Of the rack file as it was last found; empty if it was not.
    QByteArray rackDigest;
    /// False while `rack` is a kept version that the file has not had since the start.
    bool isRackFromFile = false;
    /// Why the rack file cannot be read just now.
    QString trouble;
    PresetIndex presets{QStringList()};
    /// The file of the web keys.
    FileImage keys;

    /// Equal for two rooms only if all their files are.
    QByteArray digest() const;
    QString journalPath() const;
};

// Each reads what has changed, and waits for the disk.
Room withFreshRack(Room room);
Room reread(Room room);

} // namespace rackpanel
