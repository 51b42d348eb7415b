#pragma once

#include "core/config/rack_config.h"
#include "core/presets/preset_library.h"

/// What names a preset: a card's buttons, the schedule, and the steps of sequences.
namespace rackpanel {

/// One line for each use of a preset that does not exist, and each button whose exists twice.
QStringList missingPresets(const RackConfig &rack, const PresetIndex &presets);
/// Of those, the lines about buttons and about the steps of sequences.
QStringList missingUnscheduledPresets(const RackConfig &rack, const PresetIndex &presets);

/// Saves an edited preset. If its name has changed, whatever named it follows. The rack file may be
/// another program's to write, so that takes up to three steps.
class PresetUpdate
{
public:
    /// `presets` is as it is before the update.
    PresetUpdate(Preset preset, QString oldName, const PresetIndex &presets);

    /// Writes the preset and the sequences that recall it. Returns the file's path.
    Result<QString> writePresets(PresetLibrary &library) const;
    /// Null if the rack file need not change.
    RackEdit rackEdit(const RackConfig &rack) const;
    /// Takes the new name back, since that edit has failed. Returns what to tell the user.
    Error takeBack(PresetLibrary &library, const QString &path, const Error &cause) const;

private:
    Preset m_preset;
    QString m_oldName;
    bool m_usesFollow = false;
};

} // namespace rackpanel
