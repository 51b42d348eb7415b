#include "core/storage/storage.h"
#include "tests/bench/benches.h"
#include "tests/bench/measure.h"
#include "tests/ui_support/open_window.h"
#include "ui/monitor/log_view.h"

#include <QLineEdit>

namespace rackpanel::bench {
namespace {

/// One file of the log as full as it gets, with recalls of eight routes.
QByteArray fullLog(QDateTime time)
{
    QString log;
    for (; log.size() < 1024 * 1024; time = time.addSecs(4 * 3600)) {
        const QString line = time.toString("yyyy-MM-dd HH:mm:ss.zzz")
                             + "  %1  [preset \"Lecture\", from the schedule]\n";
        for (int output = 1; output <= 8; ++output)
            log += line.arg(QString("Hall, output %1 (Projector): input 2 (Camera)").arg(output));
        log += line.arg("Recall \"Lecture\": 8 of 8 confirmed");
    }
    return log.toUtf8();
}

} // namespace

void activity()
{
    using namespace test::user;
    const test::Venue app;
    const QString path = app.seat().logPath();
    const QDateTime start = QDateTime::currentDateTime().addYears(-1);
    if (!writeFile(path + ".1", fullLog(start)) || !writeFile(path, fullLog(start.addMonths(6))))
        qFatal("Cannot write the log.");
    test::user::click("Activity");
    QWidget *dock = find(front(), "activity");
    const auto *log = find<ui::LogView>(dock);
    runUntil([log] { return log->model()->rowCount() > 2000; });
    auto *words = find<QLineEdit>(dock, "words");
    QList<double> times;
    for (const char key : QByteArray("output 3 camera" + QByteArray(15, '\b'))) {
        const double before = nowMs();
        QTest::keyClick(words, key);
        dock->repaint();
        times << nowMs() - before;
    }
    const double longest = quantile(times, 1);
    report("the slowest key in Activity, with a year's log", figure(longest) + " ms (target 50 ms)",
           longest < 50);
}

} // namespace rackpanel::bench
