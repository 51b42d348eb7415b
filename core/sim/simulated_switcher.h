#pragma once

#include "core/sim/simulated_device.h"

namespace rackpanel {

/// A Kramer switcher. It starts with input n on output n.
class SimulatedSwitcher : public SimulatedDevice
{
    Q_OBJECT

public:
    /// The ways in which real units differ, or are thought to.
    struct Quirks
    {
        bool announcesPresses = false;
        /// VS-1202N: answers "refused" to Off.
        bool refusesOff = false;
        /// BC-2081S: accepts a frame whose "always zero" bit is set, and so obeys a VS-808's query.
        bool ignoresBit3 = true;
    };

    static std::unique_ptr<SimulatedSwitcher> create(const Model &model, int machine);

    Quirks &quirks() { return m_quirks; }
    int route(int output) const { return m_routes.at(output - 1); }
    /// Simulates a press on the front panel.
    void press(int input, int output);

    void receive(QByteArrayView bytes, Duration arrival) final;

signals:
    /// Emitted even if the input was selected already.
    void commanded(int input, int output);

protected:
    SimulatedSwitcher(const Model &model, int machine);

    virtual void handle(QByteArrayView frame) = 0;
    virtual QByteArray statement(int output) const = 0;
    int address() const { return machine() - 1; }
    void obey(int input, int output);

private:
    void connectInput(int input, int output);

    Quirks m_quirks;
    QList<int> m_routes;
    QByteArray m_frame;
};

} // namespace rackpanel
