#pragma once

#include "core/files/preset_file.h"
#include "core/files/rack_config.h"
#include "core/rack/change.h"

namespace rackpanel {

/// Checks the whole preset against the rack. One bad entry is an error for all of it.
Result<QList<Change>> changesOf(const Preset &preset, const RackConfig &rack);
/// `by` is who asks; the request names the preset beside them.
Result<Request> recallRequest(const Preset &preset, const RackConfig &rack, const QString &by);

/// The preset entries that make these changes.
QList<PresetPart> toParts(const QList<Change> &changes);
/// The changes that a preset's entries make, unchecked.
QList<Change> toChanges(const PresetPart &part);

} // namespace rackpanel
