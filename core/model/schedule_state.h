#pragma once

#include <QDateTime>
#include <QList>

#include <optional>

namespace rackpanel {

struct ScheduleState
{
    struct Entry
    {
        /// Nothing if it is switched off or over. A pause does not count.
        std::optional<QDateTime> next;
        /// When it was last due, and what came of that.
        QString last;
        bool operator==(const Entry &) const = default;
    };

    bool paused = false;
    /// In the order of the rack file.
    QList<Entry> entries;

    bool operator==(const ScheduleState &) const = default;
};

} // namespace rackpanel
