#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/bench/measure.h"
#include "tests/support/scratch.h"
#include "tests/support/test_models.h"

#include <QCoreApplication>
#include <QProcess>

namespace rackpanel::bench {
namespace {

/// Returns the rack file's path.
QString addFiveDevices(FarEnd &hardware, const test::Scratch &files)
{
    for (const Model &model : test::firstModels())
        hardware.add(model.name);
    return files.write("rack.json", test::rackText(hardware.links()));
}

struct Launches
{
    QList<double> ms;
    QList<double> mebibytes;

    /// The program prints a line when it is ready.
    void add(const QString &program, const QStringList &arguments = {})
    {
        QProcess process;
        const double start = nowMs();
        process.start(QCoreApplication::applicationDirPath() + '/' + program, arguments);
        if (!process.waitForReadyRead())
            qFatal("%s", process.readAllStandardError().constData());
        ms << nowMs() - start;
        mebibytes << residentMiB(process.processId());
        process.terminate();
        process.waitForFinished();
    }
};

} // namespace

void launch()
{
    FarEnd hardware;
    const test::Scratch files;
    const QString path = addFiveDevices(hardware, files);
    Launches empty;
    Launches rack;
    for (int round = 0; round < 11; ++round) {
        empty.add("launch_empty");
        rack.add("launch_rack", {path});
    }
    reportRatio("Launch: time", quantile(rack.ms), quantile(empty.ms), 3);
    const double used = quantile(rack.mebibytes);
    const double baseline = quantile(empty.mebibytes);
    report("Launch: memory",
           QString("%1 MiB, baseline %2 MiB: %3x (target 2x)")
               .arg(figure(used), figure(baseline), figure(used / baseline, 2)),
           used <= 2 * baseline);
}

void idle()
{
    FarEnd hardware;
    const test::Scratch files;
    QProcess window;
    window.start(PROGRAMS_DIR "/rackpanel", {addFiveDevices(hardware, files)});
    runFor(10'000);
    reportIdle("Idle and polling, five devices", window.processId());
    window.terminate();
    window.waitForFinished();
}

} // namespace rackpanel::bench
