#include "tests/bench/recall_timing.h"

#include "core/config/rack_file.h"
#include "tests/support/scratch.h"

#include <QSerialPort>

#include <thread>

namespace rackpanel::bench {
namespace {

constexpr int timedRounds = 21;

} // namespace

double bareLoopMs(const QString &path, int baud, const QByteArrayList &frames,
                  std::chrono::milliseconds pause)
{
    QSerialPort port(path);
    port.setBaudRate(baud);
    if (!port.open(QIODevice::ReadWrite))
        qFatal("%s", qPrintable(port.errorString()));
    QList<double> times;
    for (int round = 0; round < timedRounds; ++round) {
        const double start = nowMs();
        double end = 0;
        for (const QByteArray &frame : frames) {
            port.write(frame);
            // A binary answer is as long as its command.
            while (frame.startsWith('#') ? !port.canReadLine()
                                         : port.bytesAvailable() < frame.size()) {
                if (!port.waitForReadyRead(1000))
                    qFatal("The simulator did not answer");
            }
            port.readAll();
            end = nowMs();
            std::this_thread::sleep_for(pause);
        }
        times << end - start;
    }
    return quantile(times);
}

double recallMs(const FarEnd &hardware, std::chrono::milliseconds pause)
{
    // The pause after a poll would count too, which the bare loop does not have.
    const QByteArray links =
        pause.count() > 0 ? hardware.links().replace(R"("devices")", R"("poll_ms": 0, "devices")")
                          : hardware.links();
    Rack rack(std::make_unique<RoomDocument>(*parseRack(test::rackText(links), "bench")));
    rack.goLive();
    runUntil([&rack] { return isRead(rack); });
    QList<double> times;
    for (int round = 0; round < timedRounds; ++round) {
        if (pause.count() > 0)
            runFor(static_cast<int>(pause.count()) + 10);
        times << recallEverything(rack, round);
    }
    return quantile(times);
}

} // namespace rackpanel::bench
