#pragma once

#include "core/model/targets.h"
#include "core/presets/preset_index.h"
#include "core/room/schedule_store.h"

namespace rackpanel {

struct RackConfig;

/// What the presets that the schedule names would do. Working that out takes too long for the
/// rack's loop.
struct Recalls
{
    struct Recall
    {
        Result<Request> request = Error{};
        Effects effects;
        /// Of what it switches, but not of its name or its waits.
        QString digest;
    };

    /// Includes the presets of the `lost` runs, whose entries may have gone.
    static Recalls of(const RackConfig &rack, const QList<StoredSchedule::Lost> &lost,
                      const PresetIndex &presets);
    /// Empty for a preset that cannot be recalled.
    QList<Change> changesOf(const QString &name) const;
    /// One line for each cause that will keep an entry from running.
    QStringList warnings(const RackConfig &rack, QDate today) const;

    QHash<QString, Recall> byName;
    PresetIndex presets;
    /// When the rack file or a preset was last changed, in ms since the epoch.
    qint64 writtenAt = 0;
};

} // namespace rackpanel
