#pragma once

#include "core/protocol/channel_set.h"
#include "core/sim/simulated_device.h"

namespace rackpanel {

/// A Kramer switcher, with all its levels. It starts with input n on output n, as far as the inputs
/// go, and with a signal on each odd input.
class SimulatedSwitcher : public SimulatedDevice
{
    Q_OBJECT

public:
    /// The ways in which real units differ, or are thought to.
    struct Quirks
    {
        bool announcesPresses = false;
        /// VS-1202N, Protocol 2000: answers "refused" to Off.
        bool refusesOff = false;
        /// BC-2081S: accepts a frame whose "always zero" bit is set, and so obeys a VS-808's query.
        bool ignoresBit3 = true;

        // The rest is for Protocol 2000 and 3000.
        bool audioFollowsVideo = false;
        bool reportsSignals = false;
        /// Does not tell its name or size.
        bool isNameless = false;
        /// Says nothing where it could answer with an error.
        bool withholdsErrors = false;
        /// Refuses every switch as busy.
        bool isBusy = false;
        /// Protocol 2000 loses a command that follows the last one sooner than this. Protocol 3000
        /// loses the head of its reply.
        std::chrono::milliseconds pause{};
        /// Protocol 3000: what it makes of several routes in one command.
        enum class Lists { OneLine, LineForEach, Refused, OnlyTheFirst } lists = Lists::OneLine;
        bool demandsLogin = false;
        bool hasOnlyXRoute = false;
    };

    static std::unique_ptr<SimulatedSwitcher> create(const Model &model, int machine);

    Quirks &quirks() { return m_quirks; }
    const Quirks &quirks() const { return m_quirks; }
    int route(int output, Level level = Level::Video) const;
    /// Simulates a press on the front panel.
    void press(int input, int output, Level level = Level::Video);
    void setSignal(int input, bool isPresent);
    bool hasSignal(int input) const { return m_signals.contains(input); }

    bool adopt(const Model &model) override;
    void receive(QByteArrayView bytes, Duration arrival) final;

signals:
    /// Emitted even if the input was selected already.
    void commanded(int input, int output, rackpanel::Level level);

protected:
    SimulatedSwitcher(const Model &model, int machine);

    /// Whether `byte` has completed the command in `pending`. By default, frames are binary.
    virtual bool collect(QByteArray &pending, char byte) const;
    virtual void handle(QByteArrayView frame) = 0;
    virtual QByteArray statement(int output, Level level) const = 0;
    virtual QByteArray signalStatement(int /*input*/) const { return {}; }
    int address() const { return machine() - 1; }
    /// Both are 0 for a level that the unit lacks.
    int inputs(Level level) const { return m_levels[level] ? m_levels[level]->inputs : 0; }
    int outputs(Level level) const { return m_levels[level] ? m_levels[level]->outputs : 0; }
    void obey(int input, int output, Level level = Level::Video);
    /// Whether the command that has just arrived kept the pause. Ask once for each.
    bool keptPause();

private:
    void connectInput(int input, int output, Level level);

    Quirks m_quirks;
    QMap<Level, const Model *> m_levels;
    QMap<std::pair<Level, int>, int> m_routes;
    ChannelSet m_signals = ChannelSet::fromBits(0x5555'5555'5555'5555);
    QByteArray m_frame;
    Duration m_arrival{};
    std::optional<Duration> m_lastCommand;
};

std::unique_ptr<SimulatedSwitcher> simulateProtocol2000(const Model &model, int machine);
std::unique_ptr<SimulatedSwitcher> simulateProtocol3000(const Model &model);

} // namespace rackpanel
