#include "core/config/rack_file.h"
#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/support/test_models.h"
#include "tests/ui_support/open_window.h"

#include <atomic>

namespace rackpanel::bench {
namespace {

constexpr int matrixRounds = 101;

void timeClicks(test::OpenWindow &app, const test::Cable &cable, const Model &model)
{
    std::atomic<double> sentAt = 0;
    const auto watch = QObject::connect(
        &cable.terminal(), &PseudoTerminal::received, [&sentAt](const QByteArray &bytes) {
            if (bytes.startsWith("#VID ") || bytes.startsWith('\x01'))
                sentAt = nowMs();
        });
    QList<double> waits;
    for (int round = 0; round < matrixRounds; ++round) {
        app.clickCell("d1", 2 + round % 2, 1, test::user::Mouse::Press);
        // Past the last click's pause, and at every phase of a poll.
        runFor(120 + round);
        const double start = nowMs();
        app.clickCell("d1", 2 + round % 2, 1, test::user::Mouse::Release);
        runUntil([&app] { return !app.isBusy(); });
        waits << sentAt - start;
    }
    QObject::disconnect(watch);
    // A query and its answer, the pause, and 2 ms for the click itself and the timers.
    const double target = std::chrono::duration<double, std::milli>(
                              model.format().wireTime(2 * model.format().frameSize) + model.pause)
                              .count()
                          + 2;
    report("Click to first byte on a polled " + model.fullName(),
           figure(quantile(waits)) + " ms, " + figure(quantile(waits, 1)) + " ms at most, against "
               + figure(target),
           quantile(waits, 1) <= target);
}

void timeRepaints(const test::OpenWindow &app, FarEnd &hardware, const test::Cable &cable)
{
    QList<double> times;
    for (int round = 0; round < matrixRounds; ++round) {
        runFor(20);
        const int input = 5 + round % 2;
        const double before = threadCpuMs();
        hardware.run([&] { cable.switcher().press(input, 3); });
        runUntil([&] { return app.seat().device("d1").reading(3).confirmed == input; });
        runFor(20);
        times << threadCpuMs() - before;
    }
    reportLatency("The window's work for one change on 64x64", times, 5);
}

void timeReading()
{
    FarEnd hardware;
    const test::Cable &cable = hardware.add("Protocol 3000,size=64x64");
    hardware.run([&] { cable.switcher().quirks().announcesPresses = false; });
    Rack rack(std::make_unique<RoomDocument>(*parseRack(test::rackText(hardware.links()), {})));
    const Device &device = *rack.device("d1");
    double start = nowMs();
    rack.goLive();
    runUntil([&device] { return device.reading(64).confirmed.has_value(); });
    report("Reading the routes of a 64x64", figure(nowMs() - start, 0) + " ms (target 700 ms)",
           nowMs() - start < 700);
    double longest = 0;
    for (int round = 0; round < 20; ++round) {
        start = nowMs();
        hardware.run([&] { cable.switcher().press(1 + round, 64); });
        runUntil([&] { return device.reading(64).confirmed == 1 + round; });
        longest = std::max(longest, nowMs() - start);
    }
    report("An unannounced change on it", figure(longest, 0) + " ms at most (target 3000 ms)",
           longest < 3000);
}

} // namespace

void matrix()
{
    timeReading();
    for (const QString spec : {"Protocol 2000,size=64x64", "Protocol 3000,size=64x64"}) {
        FarEnd hardware;
        const test::Cable &cable = hardware.add(spec);
        test::OpenWindow app;
        app.window->resize(1920, 1010);
        // Polls follow each other without a break.
        app.open(hardware.links().replace(R"("devices")", R"("poll_ms": 1, "devices")"));
        timeClicks(app, cable, test::modelOf(spec));
        timeRepaints(app, hardware, cable);
    }
}

} // namespace rackpanel::bench
