#pragma once

#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "tests/support/manual_clock.h"
#include "tests/support/scripted_transport.h"

namespace rackpanel::test {

/// Devices on one line, on simulated time, with a script at the other end. The script starts out
/// answering each device's queries: input n is on output n, and a card is in its factory state.
class ScriptedRig
{
public:
    explicit ScriptedRig(const QString &model);
    ~ScriptedRig() { line.close(); }
    Q_DISABLE_COPY_MOVE(ScriptedRig)

    MatrixSwitcher &addSwitcher(int machine = 1);
    /// The test says what it answers.
    MatrixSwitcher &addUnscripted(const Model &variant, int machine = 1);
    RelayCard &addCard();
    /// Monitors every device until it is read, and forgets what was sent for that.
    void connectAll(std::chrono::milliseconds poll = {});

    /// Returns options that add the command's outcome to `outcomes`.
    CommandOptions order();
    /// Advances until every command has ended, and names the outcomes: "confirmed, refused".
    QString settle();
    QString outcomeNames() const;

    ManualClock clock;
    const Model &model;
    ScriptedTransport *wire;
    Line line;
    QList<Outcome> outcomes;
    QList<Movement> movements;

private:
    void watch(std::unique_ptr<Device> device);

    std::vector<std::unique_ptr<Device>> m_devices;
    int m_openOrders = 0;
};

} // namespace rackpanel::test
