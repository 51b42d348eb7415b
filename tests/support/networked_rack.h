#pragma once

#include "core/commands/dispatcher.h"
#include "core/rack/rack.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"
#include "tests/support/edits.h"
#include "tests/support/freezable_clock.h"
#include "tests/support/manual_clock.h"
#include "tests/support/network_path.h"
#include "tests/support/scratch.h"
#include "tests/support/simulated_disk.h"

namespace rackpanel::test {

/// Hardware that outlives the programs which use it, on simulated time. The cards "a", "b" and "c"
/// each have a NetworkPath; the switchers "v" and "w" share one. Button 8 of "a" recalls "Wall".
class NetworkedRack
{
public:
    /// With a model that does not chain, "w" is the audio level of "v".
    explicit NetworkedRack(int pollMs = 2000, const QString &switcherModel = "VS-808");
    ~NetworkedRack() { stop(); }
    Q_DISABLE_COPY_MOVE(NetworkedRack)

    /// Starts a program. One that is not live is a one-shot command; a live one has read its
    /// devices when this returns, if they answer.
    void start(bool live = true);
    void stop();
    /// Ends the program with no chance to write anything.
    void kill();
    /// The alerts' texts, oldest first.
    QStringList alerts() const;

    NetworkPath &path(const QString &id) const { return *m_paths.at(id == "w" ? "v" : id); }
    SimulatedCard &card(const QString &id) const;
    int machineOf(const QString &id) const { return id == "w" && !m_hasOneUnit ? 2 : 1; }
    Level levelOf(const QString &id) const
    {
        return id == "w" && m_hasOneUnit ? Level::Audio : Level::Video;
    }
    SimulatedSwitcher &switcher(const QString &id) const;
    void press(const QString &id, int button) const;

    /// Each submits a request and returns its operation number. The report is added to `reports`.
    quint64 ask(const QList<Change> &changes, Request::Kind kind = Request::Kind::Bulk) const;
    quint64 ask(const Request &request) const;
    /// Writes a sequence's file. See sequenceText().
    void addSequence(const QString &name, const QStringList &steps, bool repeats = false) const;
    Result<Request> recallOf(const QString &name) const;
    quint64 recall(const QString &name) const { return ask(*recallOf(name)); }
    /// Runs for 30 s, and returns what has been switched.
    QString outcome();
    void runFor(Duration span);
    /// Runs until no request is open.
    void settle();
    /// Stalls the program for `span`. `meanwhile` runs at the start.
    void freeze(Duration span, const std::function<void()> &meanwhile = {});

    Scratch files;
    ManualClock world;
    FreezableClock clock{world};
    SimulatedDisk disk{clock};
    WallClock wallClock = [] { return QDateTime::currentDateTime(); };
    QMap<quint64, Report> reports;
    /// What commands have moved, in order: "v 1=3", "a 2=on".
    QStringList commands;

private:
    bool m_hasOneUnit;
    std::map<QString, std::unique_ptr<NetworkPath>> m_paths;

public:
    std::unique_ptr<Rack> rack;
    std::unique_ptr<Dispatcher> dispatcher;
};

} // namespace rackpanel::test
