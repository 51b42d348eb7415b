#pragma once

#include "core/base/json.h"
#include "core/protocol/channel_set.h"

#include <QDateTime>

namespace rackpanel {

/// A preset to recall at a local time.
struct ScheduleEntry
{
    static constexpr int maxEntries = 256;

    QTime at;
    /// Monday is 1. With neither days nor a date, it is daily.
    ChannelSet days;
    QDate date;
    QString recall;
    bool enabled = true;
    Json origin = Json::object();

    bool fallsOn(QDate day) const;
    /// "08:30", with seconds if it has any.
    QString timeText() const;
    /// "daily", "mon, tue" or "2027-03-14"
    QString daysText() const;
    /// Made from all the settings. An entry whose key changes counts as a new one.
    QString key() const;
};

/// When the clocks of `zone` show that time. A skipped time gives the end of the gap, and a
/// repeated one its first occurrence. QDateTime's own choice varies between Qt versions.
QDateTime momentOf(QDate date, QTime time, const QTimeZone &zone);

class JsonReader;
QList<ScheduleEntry> readSchedule(JsonReader &reader, const Json &rack);
void writeSchedule(Json &rack, const QList<ScheduleEntry> &schedule);

} // namespace rackpanel
