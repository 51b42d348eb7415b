#include "core/config/rack_file.h"
#include "core/rack/traffic_tap.h"
#include "core/sim/simulated_card.h"
#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/bench/measure.h"
#include "tests/bench/recall_timing.h"
#include "tests/support/scratch.h"
#include "tests/support/test_models.h"

namespace rackpanel::bench {
namespace {

constexpr int rounds = 21;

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

void families()
{
    for (const QString model : {"Protocol 2000,size=16x16", "VS-88HN"}) {
        FarEnd hardware;
        const Model &unit = test::modelOf(model);
        QByteArrayList frames;
        for (int output = 1; output <= unit.outputs; ++output)
            frames << bytesOf({0x01, 0x80 + output, 0x80 + output, 0x81});
        const double baseline = bareLoopMs(hardware.add(model).port(), 9600, frames, unit.pause);
        reportRatio("Recall on a " + unit.fullName(), recallMs(hardware, unit.pause), baseline,
                    1.05);
    }
    QByteArrayList singles;
    QByteArrayList routes;
    for (int output = 1; output <= 16; ++output) {
        singles << QString("#VID %1>%1\r").arg(output).toLatin1();
        routes << QString("#ROUTE 1,%1,%1\r").arg(output).toLatin1();
    }
    const std::chrono::milliseconds pause = test::modelOf("Protocol 3000,size=16x16").pause;
    FarEnd withRoute;
    const double routeLoop = bareLoopMs(
        withRoute.add("Protocol 3000,size=16x16,dialect=route").port(), 115200, routes, pause);
    reportRatio("Recall of 16 routes with ROUTE", recallMs(withRoute, pause), routeLoop, 1.05);

    FarEnd withLists;
    const QString port = withLists.add("Protocol 3000,size=16x16").port();
    const double listLoop = bareLoopMs(port, 115200,
                                       {"#VID 1>1,2>2,3>3,4>4,5>5,6>6,7>7,8>8,9>9\r",
                                        "#VID 10>10,11>11,12>12,13>13,14>14,15>15,16>16\r"},
                                       pause);
    const double singleLoop = bareLoopMs(port, 115200, singles, pause);
    const double recall = recallMs(withLists, pause);
    reportRatio("Recall of 16 routes in lists", recall, listLoop, 1.05);
    report("The same, against one command for each",
           figure(singleLoop / recall) + " times as fast as " + figure(singleLoop) + " ms",
           singleLoop / recall >= 3);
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
    Rack rack(std::make_unique<RoomDocument>(*parseRack(test::rackText(link), "bench")));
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
        std::make_unique<RoomDocument>(*parseRack(test::rackText(hardware.links()), "bench")));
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
    Rack rack(std::make_unique<RoomDocument>(*parseRack(test::rackText(link), "bench")));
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
