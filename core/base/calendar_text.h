#pragma once

#include "core/base/result.h"

#include <QDate>

#include <set>

/// Times of day, dates and days of the week as people write them. The result is the same in every
/// locale. What has two readings is refused, and the error gives both.
namespace rackpanel {

/// From 00:00 to 24:00, which is the end of the day.
class TimeOfDay
{
public:
    constexpr TimeOfDay() = default;
    constexpr TimeOfDay(int hour, int minute, int second = 0)
        : m_seconds(3600 * hour + 60 * minute + second)
    {
    }

    constexpr int seconds() const { return m_seconds; }
    constexpr bool isEndOfDay() const { return *this == TimeOfDay(24, 0); }
    /// The end of the day gives 00:00.
    QTime toTime() const { return QTime(0, 0).addSecs(m_seconds); }
    /// "08:30", with seconds if it has any.
    QString toText() const;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the defaulted comparison
    friend constexpr auto operator<=>(TimeOfDay, TimeOfDay) = default;

private:
    int m_seconds = 0;
};

using Weekdays = std::set<Qt::DayOfWeek>;

/// Accepts "08:30", "8.30", "8h30", "0830", "7pm", "7:30 p.m.", "noon" and "24:00".
Result<TimeOfDay> parseTimeOfDay(const QString &text);
/// Accepts "2027-03-14", "14/03/2027", "3/14/2027", "14 March 2027" and "Sun, Mar 14th, 2027".
Result<QDate> parseDate(const QString &text);
/// Accepts "mon, wed", "Mon-Fri", "Fridays and Saturdays", "weekdays", "weekends" and "daily".
Result<Weekdays> parseWeekdays(const QString &text);
/// "mon", as files have it.
QString keyword(Qt::DayOfWeek day);
/// Whether the word, in lower case, is the name of a day or a month, or its beginning.
bool namesDayOrMonth(const QString &word);

} // namespace rackpanel
