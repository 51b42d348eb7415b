#include "core/automation/scheduler.h"
#include "core/base/text.h"
#include "core/commands/dispatcher.h"
#include "tests/bench/benches.h"
#include "tests/bench/measure.h"
#include "tests/support/scratch.h"

namespace rackpanel::bench {
namespace {

/// 256 entries, a minute apart from 01:00 tomorrow. Each preset routes all of 50 switchers.
void furnishSchedule(const test::Scratch &files, const QByteArray &holidays)
{
    QByteArrayList links;
    for (int number = 0; number < 50; ++number)
        links << R"({"port": "sim", "devices": [{"model": "VS-808", "id": "m)"
                     + QByteArray::number(number) + "\"}]}";
    QByteArrayList entries;
    for (int entry = 0; entry < 256; ++entry) {
        QStringList parts;
        for (int number = 0; number < 50; ++number) {
            QStringList routes;
            for (int output = 1; output <= 8; ++output)
                routes << QString(R"("%1": %2)").arg(output).arg(1 + (entry + output) % 8);
            parts << QString(R"("m%1": {"routes": {%2}})").arg(num(number), routes.join(','));
        }
        const QByteArray name = "P" + QByteArray::number(entry);
        files.write("presets/" + name + ".json", test::presetText(name, parts.join(',').toUtf8()));
        entries << R"({"late": "12h", "on_holidays": "skip", "recall": ")" + name + R"(", "at": ")"
                       + QTime(1, 0).addSecs(60 * entry).toString("HH:mm").toUtf8() + "\"}";
    }
    files.write("rack.json", test::asCurrent(test::rackText(
                                 links.join(','), R"("schedule": [)" + entries.join(',')
                                                      + R"(], "holidays": [)" + holidays + ']')));
}

/// The clock jumps from midnight to 06:00 once the rack has settled.
void timeSchedule(const QString &what, const QByteArray &holidays)
{
    const test::Scratch files;
    furnishSchedule(files, holidays);
    qint64 shift =
        QDateTime::currentDateTime().msecsTo(QDate::currentDate().addDays(1).startOfDay());
    Rack rack(std::move(*RoomDocument::open(RackPath::of(files.path("rack.json")))));
    Dispatcher dispatcher(rack, [&shift] { return QDateTime::currentDateTime().addMSecs(shift); });
    rack.goLive();
    const Scheduler scheduler(rack, dispatcher.schedule());
    runFor(7000);
    const LoopWatch watch;
    shift += 6h / 1ms;
    runFor(5000);
    const ScheduleState state = dispatcher.schedule().state(rack.config().schedule);
    if (state.entries.last().last.contains("done") != holidays.isEmpty())
        qFatal("The last run's result is \"%s\"", qPrintable(state.entries.last().last));
    reportStall(what, watch.longestMs());
}

} // namespace

void schedule()
{
    timeSchedule("catching up 256 entries for 50 switchers", {});
    QByteArrayList holidays;
    for (int day = 0; day < 1000; ++day)
        holidays << R"({"date": ")"
                        + QDate::currentDate().addDays(day).toString(Qt::ISODate).toUtf8() + "\"}";
    timeSchedule("idling with 256 entries and 1,000 holidays", holidays.join(','));
}

} // namespace rackpanel::bench
