#include "app/cli/command_context.h"
#include "app/host/held_rack.h"
#include "core/seat/rack_lock.h"
#include "tests/bench/benches.h"
#include "tests/bench/measure.h"
#include "tests/support/broker.h"

namespace rackpanel::bench {
namespace {

/// Returns the milliseconds that it took.
double timedCall(const test::Scratch &files, const QString &line)
{
    const double start = nowMs();
    QProcess process;
    process.setWorkingDirectory(files.path());
    process.setStandardOutputFile(QProcess::nullDevice());
    process.start(PROGRAMS_DIR "/rackctl", QProcess::splitCommand("--rack rack.json " + line));
    runUntil([&process] { return process.state() == QProcess::NotRunning; });
    if (process.exitCode() != 0)
        qFatal("%s", process.readAllStandardError().constData());
    return nowMs() - start;
}

/// The holder is in this process, where a timer can watch its loop.
double longestStallOf(const test::Scratch &files, const QStringList &lines)
{
    const RackPath path = RackPath::of(files.path("rack.json"));
    HeldRack held(std::move(*RoomDocument::open(path)), std::move(*RackLock::acquire(path.file)),
                  cli::execute);
    held.start(HeldRack::Duty::Serve);
    runFor(7000);
    const LoopWatch watch;
    for (const QString &line : lines) {
        timedCall(files, line);
        runFor(500);
    }
    return watch.longestMs();
}

void furnishWithSequences(const test::Scratch &files, int count)
{
    files.write(
        "rack.json",
        test::rackText(R"({"port": "sim", "devices": [{"id": "hall", "model": "VS-808"}]})"));
    files.write("presets/a.json", test::presetText("A", R"("hall": {"routes": {"1": 1}})"));
    for (int number = 1; number <= count; ++number)
        files.write(QString("presets/%1.json").arg(number),
                    test::sequenceText(QString("S%1").arg(number), {">A", "1s", "hall 2 1"}));
}

void timeEditsOfEveryPreset()
{
    for (const QString line : {"presets rename A B", "rewire input 1 2"}) {
        QList<double> times;
        for (const int count : {300, 1000}) {
            const test::Scratch files;
            furnishWithSequences(files, count);
            timedCall(files, "lock 8");
            times << timedCall(files, line);
        }
        report(line + ", across 300 sequences", figure(times[0], 0) + " ms (target 1000 ms)",
               times[0] < 1000);
        reportRatio(line + ", across 1000, for each", times[1] / 1000, times[0] / 300, 1.25);
    }
    const test::Scratch files;
    furnishWithSequences(files, 300);
    reportStall("both edits, across 300 sequences",
                longestStallOf(files, {"presets rename A B", "rewire input 1 2"}));
}

void timeLargeLabelFile()
{
    const test::Scratch files;
    furnishWithSequences(files, 0);
    const QByteArray row = "hall,input,1,Camera\n";
    files.write("labels.csv", "device,kind,number,label\n" + row.repeated(7'000'000 / row.size()));
    reportStall("a label file of 7 MB", longestStallOf(files, {"labels import labels.csv"}));
}

void timeEditsWithHomeAssistant()
{
    const test::Broker broker;
    const test::Scratch files;
    QByteArrayList links;
    for (int number = 1; number <= 60; ++number)
        links
            << R"({"port": "sim", "poll_ms": 0, "devices": [{"model": "Protocol 3000", "size": "64x64", "id": "m)"
                   + QByteArray::number(number) + "\"}]}";
    files.write("rack.json",
                test::rackText(
                    links.join(','),
                    R"("mqtt": {"topic": "r", "control": true, "home_assistant": true, "broker": ")"
                        + broker.address() + "\"}"));
    files.write("labels.csv", "device,kind,number,label\nm1,input,1,Camera\n");
    reportStall("a lock and a label, with 60 matrices in Home Assistant",
                longestStallOf(files, {"lock 1 --device m1", "labels import labels.csv"}));
}

} // namespace

void edits()
{
    timeEditsOfEveryPreset();
    timeLargeLabelFile();
    timeEditsWithHomeAssistant();
}

} // namespace rackpanel::bench
