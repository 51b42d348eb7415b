#pragma once

#include "core/room/draft.h"

/// Edits of presets. What they overwrite or delete goes to PresetIndex::deletedFolder().
namespace rackpanel {

using PresetEdit = std::function<Result<>(Preset &)>;
enum class Duplicates { Too, Keep };

/// Refuses a name that is taken.
RoomEdit addPreset(const Preset &preset);
/// `change` gets all that the file at `path` holds. If it renames the preset, whatever recalls it
/// follows. The file's duplicates are deleted.
RoomEdit changePreset(const QString &path, const PresetEdit &change);
RoomEdit renamePreset(const QString &path, const QString &name);
RoomEdit mendPreset(const Doubt &doubt, Mend how);
RoomEdit deletePreset(const QString &path, Duplicates duplicates = Duplicates::Too);
/// Gives these presets the order of the list, and the groups that their entries name. No other key
/// of a file changes, so no copy is kept.
RoomEdit arrangePresets(const QList<PresetIndex::Entry> &wanted);

/// Removes one file, and keeps it among the deleted presets.
FileEdit removalOf(const PresetIndex::Entry &entry, const PresetIndex &presets);

} // namespace rackpanel
