#pragma once

#include "core/base/text.h"
#include "core/config/schedule_entry.h"

#include <QDateTime>

namespace rackpanel {

struct ScheduleState
{
    struct Entry
    {
        /// Empty if the entry is disabled or in the past. Pausing the schedule does not affect it.
        std::optional<QDateTime> next;
        /// When the entry was last due, and the result.
        QString last;
        /// Recent and coming days on which someone has skipped it.
        QList<QDate> skipped;
        bool operator==(const Entry &) const = default;
    };

    struct Next
    {
        QDateTime time;
        /// Of the presets, and printable.
        QStringList names;
    };

    bool paused = false;
    /// In the order of the rack file.
    QList<Entry> entries;
    /// The holder's time zone, which the entries are meant in: "CET, UTC+01:00", and in seconds.
    QString zone;
    int utcOffset = 0;

    /// What the holder's clock shows.
    QDateTime now() const { return QDateTime::currentDateTimeUtc().toOffsetFromUtc(utcOffset); }

    std::optional<Next> nextRun(const QList<ScheduleEntry> &schedule) const
    {
        QMap<QDateTime, QStringList> runs;
        for (qsizetype index = 0; index < std::min(schedule.size(), entries.size()); ++index) {
            if (const std::optional<QDateTime> &next = entries[index].next)
                runs[*next] << printable(schedule[index].recall);
        }
        return runs.isEmpty() ? std::nullopt : std::optional(Next{runs.firstKey(), runs.first()});
    }

    bool operator==(const ScheduleState &) const = default;
};

} // namespace rackpanel
