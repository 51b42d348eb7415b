#include "core/config/rack_file.h"
#include "core/rack/traffic_tap.h"
#include "core/sim/simulated_card.h"
#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/bench/measure.h"
#include "tests/support/scratch.h"

#include <QSerialPort>

namespace rackpanel::bench {
namespace {

constexpr int rounds = 21;

/// The median time of a loop that writes each frame and waits for an answer of the same length.
double bareLoopMs(const QString &path, int baud, const QByteArrayList &frames)
{
    QSerialPort port(path);
    port.setBaudRate(baud);
    if (!port.open(QIODevice::ReadWrite))
        qFatal("%s", qPrintable(port.errorString()));
    QList<double> times;
    for (int round = 0; round < rounds; ++round) {
        const double start = nowMs();
        for (const QByteArray &frame : frames) {
            port.write(frame);
            while (port.bytesAvailable() < frame.size()) {
                if (!port.waitForReadyRead(1000))
                    qFatal("The simulator did not answer");
            }
            port.readAll();
        }
        times << nowMs() - start;
    }
    return quantile(times);
}

double recallMs(const FarEnd &hardware)
{
    Rack rack(
        std::make_unique<RackDocument>(*parseRack(test::rackText(hardware.links()), "bench")));
    rack.goLive();
    runUntil([&rack] { return isRead(rack); });
    QList<double> times;
    for (int round = 0; round < rounds; ++round)
        times << recallEverything(rack, round);
    return quantile(times);
}

} // namespace

void recall()
{
    for (const int machines : {1, 8}) {
        FarEnd hardware;
        const QString port = hardware.add("VS-808", machines).port();
        QByteArrayList frames;
        for (int route = 0; route < 8 * machines; ++route)
            frames << bytesOf({route / 8, 0x81 + route % 8, 0x81 + route % 8});
        const double baseline = bareLoopMs(port, 9600, frames);
        reportRatio(QString("Recall of %1 routes on one line").arg(frames.size()),
                    recallMs(hardware), baseline, 1.05);
    }
}

void relays()
{
    FarEnd hardware;
    const double answer = bareLoopMs(hardware.add("K8090").port(), 19200,
                                     {QByteArray::fromHex("04 18 00 00 00 E4 0F")});
    reportRatio("Eight relays to a new pattern", recallMs(hardware), answer, 4);
}

void pulse()
{
    FarEnd hardware;
    SimulatedCard &card = hardware.add("K8090").card();
    QList<double> errors;
    double since = 0;
    QObject::connect(&card, &SimulatedDevice::changed, &card, [&] {
        const bool on = card.relaysOn().contains(1);
        if (on && since == 0)
            since = nowMs();
        else if (!on && since > 0)
            errors << std::abs(nowMs() - std::exchange(since, 0) - 300);
    });
    // Polls come often, so that many a pulse ends during one.
    const QByteArray link = hardware.links().replace(R"("devices")", R"("poll_ms": 50, "devices")");
    Rack rack(std::make_unique<RackDocument>(*parseRack(test::rackText(link), "bench")));
    rack.goLive();
    runUntil([&rack] { return isRead(rack); });
    for (int round = 0; round < 60; ++round) {
        rack.submit({.changes = {{"d1", 1, StartTimer{std::chrono::milliseconds(300)}}}});
        runUntil([&rack] { return !rack.isBusy(); });
        runFor(round);
    }
    double error = 0;
    hardware.run([&] { error = quantile(errors, 0.95); });
    report("A 300 ms pulse", figure(error) + " ms off, at the 95th percentile", error <= 15);
}

void steps()
{
    FarEnd hardware;
    hardware.add("VS-808");
    Rack rack(
        std::make_unique<RackDocument>(*parseRack(test::rackText(hardware.links()), "bench")));
    rack.goLive();
    runUntil([&rack] { return isRead(rack); });
    Sequence sequence{"Bench"};
    for (int round = 0; round < 100; ++round) {
        sequence.steps.append({.wait = std::chrono::milliseconds(50 + round)});
        sequence.steps.append({.changes = {{"d1", 1, Route{2 + round % 2}}}});
    }
    QList<double> delays;
    double due = 0;
    QObject::connect(&rack.sequencer(), &Sequencer::stepBegan, [&](const RunningSequence &where) {
        if (where.waitEnds)
            due = nowMs() + static_cast<double>(sequence.steps[where.step - 1].wait.count());
    });
    const TrafficTap tap(rack);
    QObject::connect(&tap, &TrafficTap::traffic, [&](const Traffic &entry) {
        if (entry.kind == Traffic::Kind::Sent && !entry.polling && due > 0)
            delays << nowMs() - std::exchange(due, 0);
    });
    rack.submit({.sequence = sequence});
    runUntil([&rack] { return rack.sequencer().running().isEmpty(); });
    report("A step's first frame, after its time",
           figure(quantile(delays, 0.95)) + " ms at the 95th percentile, "
               + figure(quantile(delays, 1)) + " ms at most",
           quantile(delays, 1) <= 10);
}

void levels()
{
    FarEnd hardware;
    hardware.add("VS-808", 3);
    const QByteArray link = hardware.links()
                                .replace(R"("d2")", R"("d2", "follows": "d1")")
                                .replace(R"("d3")", R"("d3", "follows": "d1")");
    Rack rack(std::make_unique<RackDocument>(*parseRack(test::rackText(link), "bench")));
    rack.goLive();
    runUntil([&rack] { return isRead(rack); });
    QMap<int, QList<double>> landed;
    QObject::connect(&rack, &Rack::moved, [&landed](const QString &, const Movement &movement) {
        landed[movement.number] << nowMs();
    });
    for (const int outputs : {1, 8}) {
        QList<double> spreads;
        for (int round = 0; round < rounds; ++round) {
            rack.submit({.changes = changesFor("d1", ChannelSet::upTo(outputs),
                                               Route{2 + round % 2 + outputs / 2})});
            runUntil([&rack] { return !rack.isBusy(); });
            for (const QList<double> &times : std::exchange(landed, {}))
                spreads << times.last() - times.first();
        }
        report(QString("Three levels apart, %1 outputs").arg(outputs),
               figure(quantile(spreads, 0.95)) + " ms at the 95th percentile",
               quantile(spreads, 0.95) <= 20);
    }
}

void links()
{
    FarEnd hardware;
    hardware.add("VS-808");
    const double one = recallMs(hardware);
    for (int link = 2; link <= 32; ++link)
        hardware.add("VS-808");
    reportRatio("One preset over 32 links", recallMs(hardware), one, 1.2);
}

} // namespace rackpanel::bench
