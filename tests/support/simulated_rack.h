#pragma once

#include "core/commands/dispatcher.h"
#include "core/rack/rack.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"
#include "tests/support/edits.h"
#include "tests/support/manual_clock.h"
#include "tests/support/scratch.h"
#include "tests/support/simulated_disk.h"

namespace rackpanel::test {

/// A live rack of simulated devices on simulated time, with its files in a scratch folder.
///
/// "hall" (a VS-808) and "foyer" (a VS-606) share a line; "power" and "lights" are relay cards.
class SimulatedRack
{
public:
    /// `more` are further keys of the rack file.
    explicit SimulatedRack(const QByteArray &more = {});

    SimulatedSwitcher &switcher(const QString &id = "hall") const;
    SimulatedCard &card(const QString &id = "power") const;

    /// Runs simulated time and the event loop, until the condition holds or 20 s have passed.
    bool runUntil(const std::function<bool()> &condition);
    void runFor(Duration span);
    /// Each returns when the request has ended.
    Report submit(const Request &request);
    Report submit(const QList<Change> &changes, Request::Kind kind = Request::Kind::Direct);
    Report recall(const QByteArray &devices);
    /// The recall of a preset "P" with these members of "devices".
    Request recallOf(const QByteArray &devices) const;
    /// Returns when the rack has noticed.
    void setPlugged(const QString &id, bool plugged);
    /// The activity since the last call, each as "text [by]".
    QStringList takeActivity();

    Scratch files;
    ManualClock clock;
    SimulatedDisk disk{clock};
    /// What reached the devices, in order: "hall 1=3", "power 2=on".
    QStringList commands;
    std::unique_ptr<Rack> rack;
    std::unique_ptr<Dispatcher> dispatcher;

private:
    size_t m_told = 0;
};

} // namespace rackpanel::test
