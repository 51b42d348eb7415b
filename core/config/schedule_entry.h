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
    /// All that it says. An entry whose key changes is a new one.
    QString key() const;
};

/// When the clocks of `zone` show that time. One that they skip comes at the end of the gap, and
/// one that they show twice comes the first time. QDateTime's own choice varies between versions.
QDateTime momentOf(QDate date, QTime time, const QTimeZone &zone);

class JsonReader;
QList<ScheduleEntry> readSchedule(JsonReader &reader, const Json &rack);
void writeSchedule(Json &rack, const QList<ScheduleEntry> &schedule);

} // namespace rackpanel
