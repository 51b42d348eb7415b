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
        /// Recent and coming days on which someone has skipped it.
        QList<QDate> skipped;
        bool operator==(const Entry &) const = default;
    };

    bool paused = false;
    /// In the order of the rack file.
    QList<Entry> entries;
    /// The holder's time zone, which the entries are meant in: "CET, UTC+01:00", and in seconds.
    QString zone;
    int utcOffset = 0;

    /// What the holder's clock shows.
    QDateTime now() const { return QDateTime::currentDateTimeUtc().toOffsetFromUtc(utcOffset); }

    bool operator==(const ScheduleState &) const = default;
};

} // namespace rackpanel
