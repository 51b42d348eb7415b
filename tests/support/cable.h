#pragma once

#include "core/platform/pseudo_terminal.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_line.h"
#include "core/sim/simulated_server.h"
#include "core/sim/simulated_switcher.h"

#include <atomic>

namespace rackpanel::test {

/// Simulated machines behind a pseudo-terminal, or on Windows behind a serial server.
class Cable
{
public:
    /// `model` is as for modelOf(). With `link`, the port is that symlink.
    explicit Cable(const QString &model, const QList<int> &machines = {1},
                   const QString &link = {});

    void add(const QString &model, int machine);
    /// Simulates unplugging the adapter.
    void removePort();

    QString port() const { return m_port; }
    /// The rack file JSON for a link to this port. Polling is off, so the line is otherwise quiet.
    QByteArray link(const QByteArray &devices) const;

    SimulatedSwitcher &switcher(int machine = 1) const;
    SimulatedCard &card() const;
    PseudoTerminal &terminal() const { return *m_terminal; }
    const SimulatedLine &line() const { return m_line; }

    /// The input of each output, as in "1 2 0 4".
    QString routes(int machine = 1) const;
    /// What has reached the machines, in hex.
    QString heard() const;
    void forget() { m_heard.clear(); }
    /// How many commands have set a route or moved a relay.
    int switchings() const { return m_switchings; }
    /// When the machines last sent something. Any thread may ask.
    std::chrono::steady_clock::time_point lastAnswer() const { return m_lastAnswer; }

private:
    SimulatedLine m_line;
    std::unique_ptr<PseudoTerminal> m_terminal;
    std::unique_ptr<SimulatedServer> m_server;
    QString m_port;
    QByteArray m_heard;
    int m_switchings = 0;
    std::atomic<std::chrono::steady_clock::time_point> m_lastAnswer;
};

} // namespace rackpanel::test
