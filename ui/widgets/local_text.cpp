#include "ui/widgets/local_text.h"

#include "core/base/text.h"

#include <QLocale>
#include <QRegularExpression>

namespace rackpanel::ui {

QString localTimeText(TimeOfDay time)
{
    if (time.isEndOfDay())
        return time.toText();
    static const QRegularExpression minutes("([:.])mm(?:[:.]ss)?");
    return QLocale().toString(
        time.toTime(), QLocale()
                           .timeFormat(QLocale::ShortFormat)
                           .replace(minutes, time.seconds() % 60 == 0 ? R"(\1mm)" : R"(\1mm\1ss)"));
}

QString longDateText(QDate date)
{
    return QLocale().toString(date, QLocale().dateFormat().replace("dddd, ", "dddd "));
}

QString shortDateText(QDate date)
{
    const QString usual = QLocale().dateFormat().remove("dddd");
    return QLocale().toString(date,
                              usual.indexOf('M') < usual.indexOf('d') ? "ddd MMM d" : "ddd d MMM");
}

QString momentText(const QDateTime &time)
{
    return shortDateText(time.date()) + ' '
           + localTimeText({time.time().hour(), time.time().minute()});
}

QString weekdaysText(const Weekdays &days)
{
    QStringList names;
    for (const Qt::DayOfWeek day : days)
        names << QLocale().dayName(day, QLocale::ShortFormat);
    if (days.empty() || days.size() == 7)
        return Text::tr("Daily");
    const bool isRange = names.size() > 2 && *days.rbegin() - *days.begin() == names.size() - 1;
    return isRange ? names.first() + u'–' + names.last() : names.join(", ");
}

} // namespace rackpanel::ui
