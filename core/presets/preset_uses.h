#pragma once

#include "core/config/rack_config.h"
#include "core/presets/preset_library.h"

/// References to presets: from a card's buttons, the schedule and the steps of sequences.
namespace rackpanel {

/// One line for each reference to a missing preset, and each button whose preset exists twice.
QStringList missingPresets(const RackConfig &rack, const PresetIndex &presets);
/// Like missingPresets(), without the schedule.
QStringList missingUnscheduledPresets(const RackConfig &rack, const PresetIndex &presets);

/// Saves an edited preset and, after a rename, updates the references to it. Another process may
/// hold the rack file, so the caller runs writePresets(), rackEdit() and, on failure, takeBack().
class PresetUpdate
{
public:
    /// `presets` is as it is before the update.
    PresetUpdate(Preset preset, QString oldName, const PresetIndex &presets);

    /// Writes the preset and the sequences that recall it. Returns the file's path.
    Result<QString> writePresets(PresetLibrary &library) const;
    /// Null if the rack file need not change.
    RackEdit rackEdit(const RackConfig &rack) const;
    /// Reverts the rename after the rack edit has failed. Returns what to tell the user.
    Error takeBack(PresetLibrary &library, const QString &path, const Error &cause) const;

private:
    Preset m_preset;
    QString m_oldName;
    bool m_usesFollow = false;
};

} // namespace rackpanel
