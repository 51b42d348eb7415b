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
Result<Request> recallRequest(const QString &name, const RackConfig &rack,
                              const PresetIndex &presets);
/// The recall of a preset that the rack file names, for a button or the schedule.
Result<Request> unattendedRecall(const QString &name, const RackConfig &rack, const Origin &origin,
                                 const PresetIndex &presets);
/// The net effect of the request. For a sequence, the last change to each thing.
QList<Change> netChanges(const Request &request);

/// Steps that switch off what the sequence switches on, last first, with the waits between. Of an
/// interlocked pair, such as a screen's motor, they run the other member.
QList<PresetStep> reverseOf(const Sequence &sequence, const RackConfig &rack);
QString toText(const PresetStep &step, const RackConfig &rack);

QList<PresetPart> toParts(const QList<Change> &changes);
/// Does not validate the changes.
QList<Change> toChanges(const PresetPart &part);
QList<Change> toChanges(const QList<PresetPart> &parts);

} // namespace rackpanel
