#include "app/cli/command_context.h"
#include "app/host/held_rack.h"
#include "core/seat/rack_lock.h"
#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/support/http_client.h"
#include "tests/support/program.h"
#include "tests/support/stored_room.h"

namespace rackpanel::bench {
namespace {

/// A rack of VS-808s and one K8090, with presets that cover all of it and a schedule.
struct Library
{
    Library(int devices, int presets, int entries)
    {
        hardware.add("K8090");
        for (int left = devices - 1; left > 0; left -= 8)
            hardware.add("VS-808", std::min(left, 8));
        for (int number = 1; number <= presets; ++number)
            addPreset(number, devices);
        QByteArrayList schedule;
        // None is due while the benchmark runs.
        for (int number = 1; number <= entries; ++number)
            schedule << QString(R"({"at": "%1", "recall": "Preset %2"})")
                            .arg(
                                QTime::currentTime().addSecs(3600 + 300 * number).toString("HH:mm"))
                            .arg(number)
                            .toUtf8();
        const QByteArray text = test::rackText(
            hardware.links(), R"("web": {"listen": "127.0.0.1:)" + QByteArray::number(port)
                                  + R"("}, "schedule": [)" + schedule.join(',') + ']');
        bytes += text.size();
        path = files.write("rack.json", text);
        key = test::StoredRoom(path).addKey("Bench");
    }

    void addPreset(int number, int devices)
    {
        Preset preset{.name = QString("Preset %1").arg(number)};
        for (int device = 1; device <= devices; ++device) {
            PresetPart &part =
                preset.parts.emplace_back(PresetPart{.device = QString("d%1").arg(device)});
            for (int channel = 1; channel <= 8; ++channel) {
                if (device == 1)
                    part.relays[channel] = {};
                else
                    part.routes[channel] = 1 + (channel + number) % 8;
            }
        }
        const QByteArray text = toBytes(preset);
        bytes += text.size();
        files.write(QString("presets/%1.json").arg(number), text);
    }

    /// Returns the milliseconds that it took.
    double call(const QString &line) const
    {
        const double start = nowMs();
        QProcess process;
        process.start(PROGRAMS_DIR "/rackctl", QProcess::splitCommand(line) << "--rack" << path);
        runUntil([&process] { return process.state() == QProcess::NotRunning; });
        if (process.exitCode() != 0)
            qFatal("%s", process.readAllStandardError().constData());
        return nowMs() - start;
    }

    /// What an evening asks of a holder. Returns the time of an edit.
    double use() const
    {
        test::HttpClient page(port);
        page.ask(test::HttpClient::request("GET events", key));
        QList<double> edits;
        for (int round = 0; round < 5; ++round) {
            edits << call("lock 8 --device d1") << call("unlock 8 --device d1");
            call(QString("recall \"Preset %1\"").arg(round + 1));
            call("schedule");
        }
        call("presets duplicate \"Preset 1\" Copy");
        call("presets delete Copy");
        return quantile(edits);
    }

    FarEnd hardware;
    test::Scratch files;
    quint16 port = test::freePort();
    QString path;
    QByteArray key;
    qsizetype bytes = 0;
};

struct Costs
{
    double editMs = 0;
    double cpuMs = 0;
    double holderMiB = 0;
    double windowMiB = 0;
};

Costs costsOf(const Library &library)
{
    Costs costs;
    {
        test::Program holder({"serve", "--rack", library.path}, {});
        holder.prints("is online");
        runFor(3000);
        costs.editMs = library.use();
        costs.cpuMs = processCpuMs(holder.processId());
        costs.holderMiB = residentMiB(holder.processId());
    }
    const test::Program window({library.path}, {}, PROGRAMS_DIR "/rackpanel");
    runFor(4000);
    library.use();
    costs.windowMiB = residentMiB(window.processId());
    return costs;
}

/// With the holder in this process, where a timer can watch its loop.
double longestStallMs(const Library &library)
{
    HeldRack held(std::move(*RoomDocument::open(RackPath::of(library.path))),
                  std::move(*RackLock::acquire(library.path)), cli::execute);
    const LoopWatch watch;
    held.start(HeldRack::Duty::Serve);
    runFor(3000);
    library.use();
    return watch.longestMs();
}

} // namespace

void handover()
{
    const Library room(50, 300, 100);
    const test::Scratch stick;
    const QString backup = stick.path("backup.json");
    const auto timed = [](const QString &what, double ms) {
        report(what + ", with 50 devices and 300 presets", figure(ms, 0) + " ms (target 1000 ms)",
               ms < 1000);
    };
    timed("backing up", room.call("backup " + backup));
    timed("the room sheet", room.call("sheet " + stick.path("sheet.html")));
    const double start = nowMs();
    if (test::rackctl("--rack new/rack.json restore backup.json", stick.path()).status != 0)
        qFatal("The backup was not restored.");
    timed("restoring", nowMs() - start);
}

void library()
{
    const Library small(25, 150, 50);
    const Library large(50, 300, 100);
    const Costs few = costsOf(small);
    const Costs many = costsOf(large);
    const double stall = longestStallMs(large);
    const auto below = [](const QString &what, double value, const QString &unit, double target) {
        report("300 presets: " + what,
               QString("%1 %2 (target %3 %2)").arg(figure(value), unit).arg(target),
               value < target);
    };
    below("longest stall", stall, "ms", 20);
    below("an edit", many.editMs, "ms", 200);
    below("a holder", many.holderMiB * 1.048576, "MB", 60);
    below("a window", many.windowMiB * 1.048576, "MB", 130);
    const double files = static_cast<double>(large.bytes) / static_cast<double>(small.bytes);
    const double time = many.cpuMs / few.cpuMs;
    const double memory = many.holderMiB / few.holderMiB;
    report("300 presets beside 150: growth",
           QString("processor time %1x, memory %2x, files %3x")
               .arg(figure(time), figure(memory), figure(files)),
           std::max(time, memory) <= files);
}

} // namespace rackpanel::bench
