#pragma once

#include <QDateTime>
#include <QList>

#include <optional>

namespace rackpanel {

struct ScheduleState
{
    struct Entry
    {
        /// Empty if the entry is disabled or in the past. Pausing the schedule does not affect it.
        std::optional<QDateTime> next;
        /// When the entry was last due, and the result.
        QString last;
        bool operator==(const Entry &) const = default;
    };

    bool paused = false;
    /// In the order of the rack file.
    QList<Entry> entries;

    bool operator==(const ScheduleState &) const = default;
};

} // namespace rackpanel
