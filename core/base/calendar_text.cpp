#include "core/base/calendar_text.h"

#include "core/base/text.h"

#include <QLocale>
#include <QRegularExpression>

namespace rackpanel {

namespace {

QString typedForm(const QString &text)
{
    static const QRegularExpression dashes(R"([\x{2010}-\x{2015}\x{2212}])");
    return text.normalized(QString::NormalizationForm_KC)
        .simplified()
        .toLower()
        .replace(dashes, "-");
}

std::optional<Qt::DayOfWeek> dayNamed(const QString &word)
{
    for (int day = Qt::Monday; day <= Qt::Sunday && word.size() >= 2; ++day) {
        const QString plural = QLocale::c().dayName(day).toLower() + 's';
        if (plural.startsWith(word) || (day == Qt::Wednesday && word == "weds"))
            return static_cast<Qt::DayOfWeek>(day);
    }
    return std::nullopt;
}

/// 0 if it is none.
int monthNamed(const QString &word)
{
    for (int month = 1; month <= 12 && word.size() >= 3; ++month) {
        if (QLocale::c().monthName(month).toLower().startsWith(word))
            return month;
    }
    return 0;
}

QString inWords(QDate date)
{
    return QLocale::c().toString(date, "d MMMM yyyy");
}

/// The dates that three numbers or words may stand for.
QList<QDate> readingsOf(const QStringList &parts)
{
    const auto month = [](const QString &part) { return std::max(part.toInt(), monthNamed(part)); };
    QList<QDate> dates;
    if (parts[0].size() == 4 && parts[0].toInt() > 0)
        dates << QDate(parts[0].toInt(), month(parts[1]), parts[2].toInt());
    else if (parts[2].size() == 4)
        dates << QDate(parts[2].toInt(), month(parts[1]), parts[0].toInt())
              << QDate(parts[2].toInt(), month(parts[0]), parts[1].toInt());
    dates.removeIf([](QDate date) { return !date.isValid() || date.year() < 1970; });
    dates.erase(std::unique(dates.begin(), dates.end()), dates.end());
    return dates;
}

std::optional<Weekdays> daysNamed(const QString &word)
{
    static const QRegularExpression groups(
        R"(^(?:((?:week|work|working|business)days?)|(weekends?))$)");
    static const QStringList ranges{"mon-fri", "sat-sun"};
    const int group = groups.match(word).lastCapturedIndex();
    const QStringList ends = (group > 0 ? ranges[group - 1] : word).split('-');
    const std::optional<Qt::DayOfWeek> first = dayNamed(ends.first());
    const std::optional<Qt::DayOfWeek> last = dayNamed(ends.last());
    if (!first || !last || ends.size() > 2)
        return std::nullopt;
    Weekdays days{*last};
    for (int day = *first; day != *last; day = day % 7 + 1)
        days.insert(static_cast<Qt::DayOfWeek>(day));
    return days;
}

} // namespace

QString TimeOfDay::toText() const
{
    return isEndOfDay() ? "24:00" : toTime().toString(m_seconds % 60 == 0 ? "HH:mm" : "HH:mm:ss");
}

Result<TimeOfDay> parseTimeOfDay(const QString &text)
{
    static const QRegularExpression form(
        R"(^(\d?\d)(?:(?:[:.,]| ?h ?)?([0-5]\d)(?:[:.]([0-5]\d))?)? ?)"
        R"((?:([ap])(?:\.? ?m\.?)?|h|hrs|o'clock)?$)");
    const QString typed = typedForm(text);
    if (typed == "noon" || typed == "midday" || typed == "12 noon")
        return TimeOfDay(12, 0);
    if (typed == "midnight")
        return Error{
            Text::tr(R"("%1" may be the start of the day or its end. Write "00:00" or "24:00".)")
                .arg(text)};

    const QRegularExpressionMatch match = form.match(typed);
    const int written = match.captured(1).toInt();
    const bool hasHalf = match.hasCaptured(4);
    const bool isPm = match.captured(4) == "p";
    const TimeOfDay time(hasHalf ? written % 12 + (isPm ? 12 : 0) : written,
                         match.captured(2).toInt(), match.captured(3).toInt());
    // "19:30 pm" and "0:30 am" are plain enough, but "19:30 am" contradicts itself.
    const bool halfFits = !hasHalf || (isPm ? written >= 1 && written <= 23 : written <= 12);
    if (!match.hasMatch() || !halfFits || time > TimeOfDay(24, 0))
        return Error{
            Text::tr(R"("%1" is not a time of day. Write it like "08:30" or "7pm".)").arg(text)};
    return time;
}

Result<QDate> parseDate(const QString &text)
{
    static const QRegularExpression compact(R"(^(\d{4})(\d\d)(\d\d)$)");
    static const QRegularExpression separators(R"((?<=\d)(?:st|nd|rd|th)\b|\bof\b|[-/., ])");
    QStringList parts =
        typedForm(text).replace(compact, R"(\1-\2-\3)").split(separators, Qt::SkipEmptyParts);
    const std::optional<Qt::DayOfWeek> weekday =
        parts.size() == 4 ? dayNamed(parts.first()) : std::nullopt;
    if (weekday)
        parts.removeFirst();

    const QList<QDate> dates = parts.size() == 3 ? readingsOf(parts) : QList<QDate>();
    if (dates.isEmpty())
        return Error{
            Text::tr(R"("%1" is not a date. Write it like "2027-03-14" or "14 March 2027".)")
                .arg(text)};
    if (dates.size() > 1)
        return Error{Text::tr(R"("%1" may be %2 or %3. Write "%4" or "%5".)")
                         .arg(text, inWords(dates[0]), inWords(dates[1]),
                              dates[0].toString(Qt::ISODate), dates[1].toString(Qt::ISODate))};
    if (weekday && *weekday != dates[0].dayOfWeek())
        return Error{Text::tr(R"("%1" is not a date: %2 is a %3.)")
                         .arg(text, inWords(dates[0]), QLocale::c().dayName(dates[0].dayOfWeek()))};
    return dates[0];
}

Result<Weekdays> parseWeekdays(const QString &text)
{
    static const QRegularExpression range(
        R"(\.? ?(?:-|\.\.|\b(?:to|through|thru|till|until)\b) ?)");
    static const QRegularExpression compound(R"(\b(week|work|working|business)[ -](?=day|end))");
    static const QRegularExpression separators(R"([,;/&+. ]|\b(?:and|every|each|on|only)\b)");
    // These mean every day only by themselves, and not in "daily Mon-Fri" or "all day Sunday".
    static const QStringList daily{"daily", "day", "days", "everyday", "all"};
    Weekdays days;
    bool saysDaily = false;
    for (const QString &word : typedForm(text)
                                   .replace(compound, R"(\1)")
                                   .replace(range, "-")
                                   .split(separators, Qt::SkipEmptyParts)) {
        saysDaily |= daily.contains(word);
        const std::optional<Weekdays> named = daily.contains(word) ? Weekdays() : daysNamed(word);
        if (!named)
            return Error{
                Text::tr(
                    R"("%1" is not a day. Write days like "mon, wed", "Mon-Fri" or "weekends".)")
                    .arg(word)};
        days.insert(named->begin(), named->end());
    }
    if (days.empty() && saysDaily)
        return daysNamed("mon-sun").value_or(days);
    if (days.empty())
        return Error{Text::tr(R"("%1" names no day.)").arg(text)};
    return days;
}

QString keyword(Qt::DayOfWeek day)
{
    return QLocale::c().dayName(day, QLocale::ShortFormat).toLower();
}

bool namesDayOrMonth(const QString &word)
{
    return dayNamed(word) || monthNamed(word) > 0;
}

} // namespace rackpanel
