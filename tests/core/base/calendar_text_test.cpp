#include "core/base/calendar_text.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class CalendarTextTest : public QObject
{
    Q_OBJECT

    using Forms = QList<std::pair<QString, QStringList>>;

    /// Each form must give the text before it. An empty text stands for an error.
    template <typename T>
    static void check(const Forms &cases, Result<T> (*parse)(const QString &), const auto &toText)
    {
        for (const auto &[wanted, forms] : cases) {
            for (const QString &form : forms) {
                const Result<T> read = parse(form);
                QCOMPARE(form + " is " + (read ? toText(*read) : QString()),
                         form + " is " + wanted);
            }
        }
    }

private slots:
    void timesOfDay()
    {
        check(
            {{"08:30",
              {"8:30", "08.30", "8h30", "0830", "830", "8:30 AM", "8.30am", " 8,30 ", "08:30:00"}},
             {"19:00", {"7pm", "7 P.M.", "7p", "19", "19h", "19:00 hrs"}},
             {"19:30", {"7:30 pm", "19:30 pm", QStringLiteral(u"7:30\u202FPM")}},
             {"00:15", {"12:15 am", "0:15"}},
             {"12:00", {"12pm", "noon"}},
             {"24:00", {"24:00"}},
             {"23:59:59", {"11:59:59 pm"}},
             {"",
              {"", "8.5", "8:3", "8:60", "25:00", "24:01", "19:30 am", "0 pm", "8:30 UTC",
               "midnight", "8:30-9:00"}}},
            parseTimeOfDay, [](TimeOfDay time) { return time.toText(); });
    }

    void dates()
    {
        check({{"2027-03-14",
                {"2027-03-14", "2027/3/14", "2027.03.14", "20270314", "14/03/2027", "3/14/2027",
                 "14.3.2027", "14-Mar-2027", "14th of March 2027", "March 14, 2027",
                 "Sunday 14 March 2027"}},
               {"2027-04-04", {"04/04/2027"}},
               {"2027-09-03", {"3 Sept 2027", "Sep 3rd 2027"}},
               {"",
                {"", "03/04/2027", "03.04.2027", "14/03/27", "2027-02-30", "2027-14-03", "14 March",
                 "Monday 14 March 2027", "0027-03-14", "March April 2027"}}},
              parseDate, [](QDate date) { return date.toString(Qt::ISODate); });
        VERIFY_HAS(parseDate("03/04/2027").error().text, "3 April 2027 or 4 March 2027");
    }

    void weekdays()
    {
        check({{"12345",
                {"Mon-Fri", "weekdays", "mon to fri", QStringLiteral(u"Monday \u2013 Friday"),
                 "every weekday", "Mon-Fri daily", "all weekdays", "week days", "Mo-Fr",
                 "mon, tues, weds, thurs, fri"}},
               {"67",
                {"weekends", "Sat & Sun", "Saturdays and Sundays", "sat/sun",
                 "every day on weekends"}},
               {"1567", {"Fri-Mon"}},
               {"1235", {"mon-wed, fri"}},
               {"1234567", {"daily", "every day"}},
               {"",
                {"", "1", "s", "mon-", "not sun", "daily except sun", "every other day", "monthly",
                 "mon-wed-fri"}}},
              parseWeekdays, [](const Weekdays &days) {
                  QString text;
                  for (const int day : days)
                      text += QString::number(day);
                  return text;
              });
    }
};

RACKPANEL_SUITE(CalendarTextTest)

} // namespace rackpanel::test

#include "calendar_text_test.moc"
