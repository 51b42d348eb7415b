#include "tests/bench/benches.h"
#include "tests/bench/measure.h"
#include "tests/support/simulated_rack.h"

#include <QCoreApplication>
#include <QRandomGenerator>

namespace rackpanel::bench {

void soak()
{
    constexpr int commands = 1'000'000;
    test::SimulatedRack simulated;
    Rack &rack = *simulated.rack;
    QRandomGenerator random(1);
    const QStringList ids{"hall", "foyer", "power", "lights"};

    int ended = 0;
    qsizetype confirmed = 0;
    QObject::connect(&rack, &Rack::finished, [&](const Report &done) {
        ++ended;
        confirmed += done.count(Outcome::Kind::Confirmed);
    });

    double warm = 0;
    for (int command = 1; command <= commands; ++command) {
        const QString &id = ids[random.bounded(4)];
        SimulatedDevice &unit = *rack.simulator(id);
        if (random.bounded(unit.isPlugged() ? 200 : 4) == 0)
            unit.setPlugged(!unit.isPlugged());
        if (random.bounded(50) == 0)
            emit unit.spoke(bytesOf({random.bounded(256), random.bounded(256)}));

        const Action action = unit.model().isSwitcher()
                                  ? Action(Route{random.bounded(7)})
                                  : Action(SwitchRelay{random.bounded(2) == 0});
        rack.submit({.changes = {{id, 1 + random.bounded(6), action}}, .origin = {.by = "bench"}});
        simulated.runFor(40ms);
        simulated.commands.clear();
        if (command == commands / 10)
            warm = residentMiB(QCoreApplication::applicationPid());
    }
    simulated.runUntil([&rack] { return !rack.isBusy(); });

    const double last = residentMiB(QCoreApplication::applicationPid());
    report("A million commands with faults",
           QString("%1 MiB after a tenth, %2 MiB at the end; %3 ended, %4 confirmed")
               .arg(figure(warm), figure(last))
               .arg(ended)
               .arg(confirmed),
           last - warm < 1 && ended == commands);
}

} // namespace rackpanel::bench
