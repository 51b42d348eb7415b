#pragma once

#include "core/config/key_ring.h"
#include "core/room/draft.h"
#include "core/room/references.h"

/// The edits of a room that are more than a change to its RackConfig. A preset that one of them
/// overwrites or deletes goes to PresetIndex::deletedFolder().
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

/// With no `old` these two add, and with no successor they remove.
RoomEdit replaceEntry(const std::optional<ScheduleEntry> &old,
                      const std::optional<ScheduleEntry> &entry);
RoomEdit replaceHoliday(const std::optional<Holiday> &old, const std::optional<Holiday> &holiday);

/// The two have swapped their cables, so whatever named one now names the other. Both are of one
/// kind, and only relays may be on different devices. A switcher's followers are rewired with it.
RoomEdit rewire(const Subject &one, const Subject &other);

/// Writes a rack with no devices. A rack file that was there is kept beside it.
RoomEdit emptyRack();
/// Brings back the rack and its presets. A preset that the version lacks is deleted.
RoomEdit restoreVersion(const RoomVersion &version);
/// Takes back a plan that was applied to `before`. It fails if one of its files has changed since.
RoomEdit reversalOf(const Plan &plan, const Room &before);
/// Replaces a rack file that cannot be read with the rack that is in use.
RoomEdit replaceUnreadableRack();

/// Secrets are kept apart from the rack file, which gets mailed around, and no version has them.
/// `key` is from KeyRing::newKey().
RoomEdit addWebKey(const QString &key, const QString &name, Scope may,
                   const std::optional<QString> &group = {});
RoomEdit removeWebKey(const QString &name);
/// Where the window keeps a password for the MQTT broker.
QString ownPasswordFile(const QString &rackFile);
void storePassword(Draft &draft, const QString &password);

} // namespace rackpanel
