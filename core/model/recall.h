#pragma once

#include "core/config/rack_config.h"
#include "core/model/change.h"
#include "core/presets/preset_file.h"

namespace rackpanel {

class PresetIndex;

/// Checks the whole preset against the rack, with all that it recalls from `presets`. One bad entry
/// is an error for all of it.
Result<Request> recallRequest(const Preset &preset, const RackConfig &rack,
                              const PresetIndex *presets = nullptr);
/// The same for the preset with that name.
Result<Request> recallRequest(const QString &name, const RackConfig &rack,
                              const PresetIndex &presets);
/// The recall of a preset that the rack file names, for a button or the schedule.
Result<Request> unattendedRecall(const QString &name, const RackConfig &rack, const QString &by,
                                 const PresetIndex &presets);
/// What the rack is like after the request: of a sequence, its last word on each thing.
QList<Change> netChanges(const Request &request);

/// Steps that switch off what the sequence switches on, last first, with the waits between.
QList<PresetStep> reverseOf(const Sequence &sequence);
QString toText(const PresetStep &step, const RackConfig &rack);

/// The preset entries that make these changes.
QList<PresetPart> toParts(const QList<Change> &changes);
/// The changes that a preset's entries make, unchecked.
QList<Change> toChanges(const PresetPart &part);

} // namespace rackpanel
