#pragma once

#include "core/base/calendar_text.h"
#include "core/base/doubt.h"

#include <optional>

namespace rackpanel {

/// Days on which the venue is closed. Both ends are included.
struct Holiday
{
    static constexpr int maxCount = 1000;

    QDate from;
    QDate until;
    QString name;
    /// With any, it is saved as it was read.
    Doubts doubts;
    Json origin;

    bool contains(QDate day) const { return doubts.isEmpty() && from <= day && day <= until; }
    /// "12 days"
    QString lengthText() const;
    /// Empty unless it is longer than half a year, as a mistyped year makes it.
    QString caution() const;
    bool operator==(const Holiday &other) const;
};

/// Null if the day is no holiday.
const Holiday *holidayOn(QDate day, const QList<Holiday> &holidays);

/// The same days, in order, with holidays that overlap or adjoin joined into one.
QList<Holiday> closuresOf(QList<Holiday> holidays);

/// A preset to recall at a local time.
struct ScheduleEntry
{
    enum class OnHolidays { Run, Skip, Only };

    static constexpr int maxEntries = 256;
    static constexpr std::chrono::seconds usualGrace{60};
    static constexpr std::chrono::seconds latest = std::chrono::hours(24);

    TimeOfDay at;
    /// With neither days nor a date, it is daily.
    Weekdays days;
    QDate date;
    /// Both are included. Either may be invalid, for no limit.
    QDate from;
    QDate until;
    OnHolidays onHolidays = OnHolidays::Run;
    /// How late a missed run may still be made.
    std::optional<std::chrono::seconds> late;
    QString recall;
    bool enabled = true;
    Json origin = Json::object();
    Doubts doubts;

    // Derived when the file is read, and not saved.
    /// See closuresOf().
    QList<Holiday> closures;
    /// The text of a doubt, its own or of the holidays that it needs. With one, it must not run.
    QString unclear;

    /// Whether its days, date, `from` and `until` include the day.
    bool isPlannedFor(QDate day) const;
    /// The same, with its rule for holidays.
    bool fallsOn(QDate day) const;
    /// The first day that it falls on, from `day` onwards; invalid if there is none.
    QDate firstDayFrom(QDate day) const;
    std::chrono::seconds grace() const;

    /// "08:30", or "?" if that is not understood.
    QString timeText() const { return concern(doubts, "at") ? "?" : at.toText(); }
    /// "daily", "mon, tue" or "2027-03-14"
    QString daysText() const;
    /// "from 2027-09-01", "not on holidays" and the like.
    QStringList conditions() const;
    /// Made from all the settings. An entry whose key changes counts as a new one.
    QString key() const;
};

bool hasLateEntries(const QList<ScheduleEntry> &entries);
/// "run", "skip" or "only", as files have it.
QString keyword(ScheduleEntry::OnHolidays rule);
/// Reads an entry's `late`. Zero stands for none.
Result<std::chrono::seconds> parseLate(const QString &text);

} // namespace rackpanel
