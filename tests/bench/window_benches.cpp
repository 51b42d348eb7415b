#include "tests/bench/benches.h"
#include "tests/bench/far_end.h"
#include "tests/bench/measure.h"
#include "tests/support/http_client.h"
#include "tests/ui_support/open_window.h"
#include "ui/panels/panel_list.h"

#include <QScrollBar>
#include <QTcpSocket>
#include <QTimer>

#include <atomic>

namespace rackpanel::bench {
namespace {

constexpr int clicks = 101;

struct Load
{
    double cpuMs = 0;
    double stallMs = 0;
};

/// Opens and reads the rack, recalls all of it, and pages through its first panels.
Load loadOf(int devices)
{
    FarEnd hardware;
    for (int left = devices; left > 0; left -= 8)
        hardware.add("VS-808", std::min(left, 8));
    test::OpenWindow app;
    const QString path = app.files.write("rack.json", test::rackText(hardware.links()));
    runFor(100);

    Load load;
    double lastTick = nowMs();
    QTimer ticker;
    ticker.setTimerType(Qt::PreciseTimer);
    ticker.callOnTimeout([&] {
        load.stallMs = std::max(load.stallMs, nowMs() - lastTick);
        lastTick = nowMs();
    });
    ticker.start(2);

    // The window's thread and the rack's, without the simulators'.
    const auto ownCpuMs = [&hardware] {
        double simulators = 0;
        hardware.run([&simulators] { simulators = threadCpuMs(); });
        return 1000.0 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC - simulators;
    };
    const double cpuBefore = ownCpuMs();
    app.window->session().open(path);
    bool read = false;
    QTimer check;
    check.callOnTimeout(
        [&] { read = std::ranges::all_of(app.seat().state().devices, &DeviceState::isRead); });
    check.start(50);
    runUntil([&read] { return read; });
    check.stop();
    recallEverything(app.seat(), 0);
    load.cpuMs = ownCpuMs() - cpuBefore;

    for (int page = 0; page < 12; ++page) {
        app.window->findChild<ui::PanelList *>()->verticalScrollBar()->triggerAction(
            QAbstractSlider::SliderPageStepAdd);
        runFor(50);
    }
    return load;
}

QList<double> clickTimes(bool held)
{
    test::OpenWindow::setHeld(held);
    const auto reset = qScopeGuard([] { test::OpenWindow::setHeld(false); });
    FarEnd hardware;
    const test::Cable &cable = hardware.add("VS-808");
    std::atomic<double> firstByte = 0;
    QObject::connect(&cable.terminal(), &PseudoTerminal::received, [&] { firstByte = nowMs(); });
    test::OpenWindow app;
    app.open(cable.link(R"({"id": "d1", "model": "VS-808"})"));

    QList<double> times;
    for (int round = 0; round < clicks; ++round) {
        app.clickCell("d1", 2 + round % 2, 1, test::user::Mouse::Press);
        runFor(20);
        const double start = nowMs();
        app.clickCell("d1", 2 + round % 2, 1, test::user::Mouse::Release);
        runUntil([&app] { return !app.isBusy(); });
        if (firstByte < start)
            qFatal("A click sent nothing");
        times << firstByte - start;
    }
    return times;
}

} // namespace

void click()
{
    const QList<double> direct = clickTimes(false);
    reportLatency("Click to first byte", direct, 1);
    reportLatency("The same through a holder", clickTimes(true),
                  std::round(100 * quantile(direct)) / 100 + 1);
}

void windows()
{
    FarEnd hardware;
    const test::Cable &cable = hardware.add("VS-808");
    const test::Scratch files;
    const QString path =
        files.write("rack.json", test::rackText(cable.link(R"({"id": "d1", "model": "VS-808"})")));
    test::Program holder({"serve", "--rack", path}, {});
    holder.prints("is online");
    std::vector<std::unique_ptr<test::Program>> windows;
    for (int count = 0; count < 10; ++count) {
        windows.push_back(std::make_unique<test::Program>(QStringList{path}, QString(),
                                                          QCoreApplication::applicationDirPath()
                                                              + "/attached_window"));
        windows.back()->prints("open\n");
    }
    const std::unique_ptr<Seat> seat = std::move(*test::OpenWindow::openSeat(path));
    runFor(2000);

    QList<double> times;
    for (int round = 0; round < clicks; ++round) {
        const double asked = nowMs();
        seat->submit({.changes = {{"d1", 1, Route{2 + round % 2}}}});
        // Nothing else runs while the windows are told.
        runFor(250);
        double last = 0;
        for (const std::unique_ptr<test::Program> &window : windows) {
            const auto told = [&window] { return window->out().section('\n', -2, -2).toDouble(); };
            runUntil([&] { return told() > asked; });
            last = std::max(last, told());
        }
        times << last - answeredMs(cable);
    }
    reportLatency("Confirmation to 10 windows", times, 10);
}

void videohub()
{
    constexpr int clientCount = 50;
    FarEnd hardware;
    const test::Cable &cable = hardware.add("VS-808");
    const quint16 port = test::freePort();
    test::OpenWindow app;
    app.open(cable.link(R"({"id": "d1", "model": "VS-808"})"),
             R"("videohub": {"listen": "127.0.0.1:)" + QByteArray::number(port) + "\"}");

    std::atomic<int> told = 0;
    std::atomic<double> lastTold = 0;
    std::array<std::unique_ptr<QTcpSocket>, clientCount> clients;
    hardware.run([&] {
        for (std::unique_ptr<QTcpSocket> &client : clients) {
            client = std::make_unique<QTcpSocket>();
            QObject::connect(client.get(), &QIODevice::readyRead, [&, socket = client.get()] {
                if (socket->readAll().contains("VIDEO OUTPUT ROUTING:")) {
                    lastTold = nowMs();
                    ++told;
                }
            });
            client->connectToHost(QHostAddress::LocalHost, port);
        }
    });
    const auto awaitClients = [&told] {
        while (told < clientCount)
            runFor(20);
        told = 0;
    };
    awaitClients();

    QList<double> times;
    for (int round = 0; round < clicks; ++round) {
        app.clickCell("d1", 2 + round % 2, 1);
        awaitClients();
        times << lastTold - answeredMs(cable);
    }
    hardware.run([&clients] { clients = {}; });
    reportLatency("Confirmation to 50 Videohub clients", times, 5);
}

void scale()
{
    // The first window of a process also loads fonts and icons.
    loadOf(1);
    const Load few = loadOf(25);
    const Load many = loadOf(256);
    report("256 devices beside 25: cost",
           QString("%1 ms of processor time a device, beside %2 ms")
               .arg(figure(many.cpuMs / 256, 2), figure(few.cpuMs / 25, 2)),
           many.cpuMs / 256 <= 1.1 * few.cpuMs / 25);
    report("256 devices beside 25: stall",
           QString("longest %1 ms, beside %2 ms (target 50 ms)")
               .arg(figure(many.stallMs), figure(few.stallMs)),
           many.stallMs <= 50);
}

} // namespace rackpanel::bench
