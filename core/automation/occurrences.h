#pragma once

#include <QDateTime>

#include <optional>

namespace rackpanel {

struct ScheduleEntry;
class ZoneRules;

/// A time at which an entry of the schedule is due.
struct Occurrence
{
    /// At "24:00", this is the day before `time`.
    QDate date;
    QDateTime time;
};

/// The first one after `after` and no later than `until`, both in ms since the epoch. `leftOut`
/// lists Julian days.
std::optional<Occurrence> occurrenceIn(qint64 after, qint64 until, const ScheduleEntry &entry,
                                       const QList<qint64> &leftOut, ZoneRules &zone);
/// All of them, oldest first.
QList<Occurrence> occurrencesIn(qint64 after, qint64 until, const ScheduleEntry &entry,
                                const QList<qint64> &leftOut, ZoneRules &zone);

} // namespace rackpanel
