#pragma once

#include "core/model/change.h"
#include "core/model/running_sequence.h"
#include "core/model/state.h"
#include "core/presets/preset_index.h"

namespace rackpanel::web {

/// Which presets a web key may use, and what it is told when one fails.

/// `group` is the key's, and empty for a key that may use every preset.
bool isOpenTo(const QString &group, const QString &preset, const PresetIndex &presets);
/// A sequence stays open to the group that it started in, whatever becomes of its file.
bool isOpenTo(const QString &group, const RunningSequence &sequence, const PresetIndex &presets);

/// HTTP never changes a card's settings, so this fails unless the card has those among `changes`.
Result<> checkSettingsHeld(const QList<Change> &changes, const RackState &rack);

/// What a key with a group hears in place of the real reasons, which name the rest of the rack.
QString briefTrouble();
QString briefFailure(const Report &report);

} // namespace rackpanel::web
