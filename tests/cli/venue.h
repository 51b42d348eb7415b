#pragma once

#include "core/sim/pseudo_terminal.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_line.h"
#include "core/sim/simulated_switcher.h"
#include "tests/cli/program.h"

namespace rackpanel::test {

/// Simulated machines behind a pseudo-terminal, where a test can see and touch them.
struct Cable
{
    Cable(const QString &link, const QString &model, const QList<int> &machines = {1});

    SimulatedSwitcher &switcher(int machine = 1) const;
    /// The input of each output, as in "1 2 0 4".
    QString routes(int machine = 1) const;

    SimulatedLine line;
    std::unique_ptr<PseudoTerminal> terminal;
    /// Every byte that reached the machines.
    QByteArray heard;
    /// How many commands have set a route or moved a relay.
    int commands = 0;
};

/// A rack file and its devices: "hall" (a VS-808) and "foyer" (a VS-606, machine 2) on one cable,
/// and the relay card "power" on another. Output 8 of "hall" is locked.
class Venue
{
public:
    /// With `held`, `rackctl serve` holds the rack.
    explicit Venue(bool held = false);
    ~Venue();
    Q_DISABLE_COPY_MOVE(Venue)

    /// Adds the rows "direct" and "held" to a suite's global data, or to a test's.
    static void addWays();

    /// Returns when every device is online.
    void hold();
    /// Each runs rackctl on this rack, in the rack's folder.
    std::unique_ptr<Program> start(const QString &line) const;
    Ending run(const QString &line, const QByteArray &input = {}) const;
    /// Replaces text in the rack file.
    void edit(const QByteArray &from, const QByteArray &to) const;

    SimulatedCard &card() const;
    QString relaysOn() const { return toText(card().relaysOn()); }
    int commands() const { return video.commands + power.commands; }

    Scratch files;
    Cable video{files.path("video"), "VS-808"};
    Cable power{files.path("power"), "K8090"};
    std::unique_ptr<Program> holder;
};

} // namespace rackpanel::test
