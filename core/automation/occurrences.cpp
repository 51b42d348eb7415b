#include "core/automation/occurrences.h"

#include "core/base/zone_rules.h"
#include "core/config/schedule_entry.h"

namespace rackpanel {

std::optional<Occurrence> occurrenceIn(qint64 after, qint64 until, const ScheduleEntry &entry,
                                       const QList<qint64> &leftOut, ZoneRules &zone)
{
    if (!entry.enabled)
        return std::nullopt;
    // Start a day early, for "24:00" and for a time that a daylight-saving gap moves past midnight.
    for (QDate date = entry.firstDayFrom(zone.at(after).date().addDays(-1)); date.isValid();
         date = entry.firstDayFrom(date.addDays(1))) {
        if (leftOut.contains(date.toJulianDay()))
            continue;
        const QDateTime time = zone.momentOf(date, entry.at);
        if (time.toMSecsSinceEpoch() > until)
            break;
        if (time.toMSecsSinceEpoch() > after)
            return Occurrence{date, time};
    }
    return std::nullopt;
}

QList<Occurrence> occurrencesIn(qint64 after, qint64 until, const ScheduleEntry &entry,
                                const QList<qint64> &leftOut, ZoneRules &zone)
{
    QList<Occurrence> runs;
    while (const auto run = occurrenceIn(after, until, entry, leftOut, zone)) {
        after = run->time.toMSecsSinceEpoch();
        runs << *run;
    }
    return runs;
}

} // namespace rackpanel
