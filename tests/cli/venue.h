#pragma once

#include "tests/support/cable.h"
#include "tests/support/program.h"

namespace rackpanel::test {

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

    SimulatedCard &card() const { return power.card(); }
    QString relaysOn() const { return toText(card().relaysOn()); }
    int commands() const { return video.switchings() + power.switchings(); }

    Scratch files;
    Cable video{"VS-808", {1}, files.path("video")};
    Cable power{"K8090", {1}, files.path("power")};
    std::unique_ptr<Program> holder;
};

} // namespace rackpanel::test
