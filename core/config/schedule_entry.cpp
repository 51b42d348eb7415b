#include "core/config/schedule_entry.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

namespace rackpanel {

QString Holiday::lengthText() const
{
    return from == until ? Text::tr("1 day") : Text::tr("%1 days").arg(from.daysTo(until) + 1);
}

QString Holiday::caution() const
{
    constexpr int halfYear = 183;
    return from.daysTo(until) < halfYear
               ? QString()
               : Text::tr("The holiday from %1 lasts %2. Is a year mistyped?")
                     .arg(from.toString(Qt::ISODate), lengthText());
}

bool Holiday::operator==(const Holiday &other) const
{
    return from == other.from && until == other.until && name == other.name
           && doubts == other.doubts;
}

const Holiday *holidayOn(QDate day, const QList<Holiday> &holidays)
{
    const auto place =
        std::ranges::find_if(holidays, [day](const Holiday &each) { return each.contains(day); });
    return place == holidays.end() ? nullptr : &*place;
}

QList<Holiday> closuresOf(QList<Holiday> holidays)
{
    holidays.removeIf([](const Holiday &each) { return !each.doubts.isEmpty(); });
    std::ranges::sort(holidays, {}, &Holiday::from);
    QList<Holiday> closures;
    for (const Holiday &each : std::as_const(holidays)) {
        if (closures.isEmpty() || each.from > closures.last().until.addDays(1))
            closures.append({each.from, each.until});
        closures.last().until = std::max(closures.last().until, each.until);
    }
    return closures;
}

bool ScheduleEntry::isPlannedFor(QDate day) const
{
    if ((from.isValid() && day < from) || (until.isValid() && day > until))
        return false;
    return date.isValid()
               ? day == date
               : days.empty() || days.contains(static_cast<Qt::DayOfWeek>(day.dayOfWeek()));
}

bool ScheduleEntry::fallsOn(QDate day) const
{
    const auto closure = std::ranges::lower_bound(closures, day, {}, &Holiday::until);
    const bool isClosed = closure != closures.end() && closure->contains(day);
    return isPlannedFor(day)
           && (onHolidays == OnHolidays::Run || (onHolidays == OnHolidays::Only) == isClosed);
}

QDate ScheduleEntry::firstDayFrom(QDate day) const
{
    if (date.isValid())
        return date >= day && fallsOn(date) ? date : QDate();
    for (day = from.isValid() ? std::max(day, from) : day;
         day.isValid() && !(until.isValid() && day > until);) {
        if (fallsOn(day))
            return day;
        const auto closure = std::ranges::lower_bound(closures, day, {}, &Holiday::until);
        const bool hasClosure = closure != closures.end();
        if (onHolidays == OnHolidays::Only)
            day = hasClosure ? std::max(day.addDays(1), closure->from) : QDate();
        else
            day = (hasClosure && closure->contains(day) && onHolidays == OnHolidays::Skip
                       ? closure->until
                       : day)
                      .addDays(1);
    }
    return {};
}

std::chrono::seconds ScheduleEntry::grace() const
{
    // The schedule looks at the clock only once a second.
    return std::max(late.value_or(usualGrace), std::chrono::seconds(2));
}

QString ScheduleEntry::daysText() const
{
    if (date.isValid())
        return date.toString(Qt::ISODate);
    QStringList names;
    for (const Qt::DayOfWeek day : days)
        names << keyword(day);
    return names.isEmpty() ? QString("daily") : names.join(", ");
}

QStringList ScheduleEntry::conditions() const
{
    QStringList texts;
    if (from.isValid())
        texts << Text::tr("from %1").arg(from.toString(Qt::ISODate));
    if (until.isValid())
        texts << Text::tr("until %1").arg(until.toString(Qt::ISODate));
    if (onHolidays != OnHolidays::Run)
        texts << (onHolidays == OnHolidays::Skip ? Text::tr("not on holidays")
                                                 : Text::tr("only on holidays"));
    if (late)
        texts << Text::tr("up to %1 late").arg(formatDuration(*late));
    return texts;
}

QString ScheduleEntry::key() const
{
    QStringList parts{at.toText(), daysText(), enabled ? "on" : "off", nameKey(recall)};
    // Stored records have these keys, so an entry without the later settings must keep its own.
    if (from.isValid() || until.isValid() || onHolidays != OnHolidays::Run || late)
        parts << from.toString(Qt::ISODate) << until.toString(Qt::ISODate) << keyword(onHolidays)
              << num(grace().count());
    return parts.join('|');
}

bool hasLateEntries(const QList<ScheduleEntry> &entries)
{
    return std::ranges::any_of(entries,
                               [](const ScheduleEntry &each) { return each.late.has_value(); });
}

QString keyword(ScheduleEntry::OnHolidays rule)
{
    return QStringList{"run", "skip", "only"}.at(static_cast<int>(rule));
}

Result<std::chrono::seconds> parseLate(const QString &text)
{
    const std::optional<std::chrono::seconds> time = parseDuration(text);
    if (!time || *time > ScheduleEntry::latest)
        return Error{
            Text::tr(R"("%1" is not a time like "30m" or "6h", of 24 hours at most.)").arg(text)};
    return *time;
}

} // namespace rackpanel
