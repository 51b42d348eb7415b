#include "core/sim/simulated_switcher.h"

namespace rackpanel {
namespace {

class SimulatedVs808 final : public SimulatedSwitcher
{
public:
    SimulatedVs808(const Model &model, int machine) : SimulatedSwitcher(model, machine) {}

private:
    void handle(QByteArrayView frame) override
    {
        if (byteAt(frame, 0) != address())
            return;
        const int command = byteAt(frame, 1) - 0x80;
        const int data = byteAt(frame, 2) - 0x80;
        const auto isOutput = [this](int number) {
            return number >= 1 && number <= model().outputs;
        };
        if (isOutput(command) && data <= model().inputs) {
            obey(data, command);
            say(statement(command, Level::Video));
        } else if (command == 0x09 && data <= model().inputs) {
            for (int output = 1; output <= model().outputs; ++output)
                obey(data, output);
            say(bytesOf({0x40 + address(), 0x89, 0x80 + data}));
        } else if (command == 0x0A && isOutput(data)) {
            say(statement(data, Level::Video));
        } else if (command == 0x0B) {
            say(bytesOf({0x40 + address(), 0x80, 0x88}));
        }
    }

    QByteArray statement(int output, Level /*level*/) const override
    {
        return bytesOf({0x40 + address(), 0x80 + output, 0x80 + route(output)});
    }
};

class SimulatedVs1202 final : public SimulatedSwitcher
{
public:
    SimulatedVs1202(const Model &model, int machine) : SimulatedSwitcher(model, machine)
    {
        quirks().announcesPresses = true;
    }

private:
    void handle(QByteArrayView frame) override
    {
        if ((byteAt(frame, 0) & 0x07) != address())
            return;
        const int value = byteAt(frame, 1) - 0x80;
        if (value == 0x21) {
            say(statement(1, Level::Video) + statement(2, Level::Video));
        } else if (value < 0x20) {
            const bool valid = value >= 1 && value <= (quirks().refusesOff ? 24 : 26);
            if (valid)
                obey(value > 24 ? offInput : (value + 1) / 2, value % 2 == 1 ? 1 : 2);
            say(bytesOf({0x38 + address(), valid ? 0xA2 : 0xA3}));
        }
    }

    QByteArray statement(int output, Level /*level*/) const override
    {
        const int value = route(output) == offInput ? 24 + output : 2 * route(output) + output - 2;
        return bytesOf({0x38 + address(), 0x80 + value});
    }
};

class SimulatedBc2081 final : public SimulatedSwitcher
{
public:
    SimulatedBc2081(const Model &model, int machine) : SimulatedSwitcher(model, machine)
    {
        quirks().announcesPresses = true;
    }

private:
    void handle(QByteArrayView frame) override
    {
        const int second = byteAt(frame, 1);
        if (byteAt(frame, 0) != address() || ((second & 0x08) != 0 && !quirks().ignoresBit3))
            return;
        const int command = second >> 4 & 0x07;
        if (command <= 1) {
            obey(command == 0 ? (second & 0x07) + 1 : offInput, 1);
            say(bytesOf({0x40 + address(), second}));
        } else if (command == 2) {
            say(statement(1, Level::Video));
        } else if (command == 3) {
            say(bytesOf({0x40 + address(), 0xBC}));
        }
    }

    QByteArray statement(int output, Level /*level*/) const override
    {
        return bytesOf(
            {0x40 + address(), route(output) == offInput ? 0x90 : 0x80 + route(output) - 1});
    }
};

} // namespace

std::unique_ptr<SimulatedSwitcher> SimulatedSwitcher::create(const Model &model, int machine)
{
    switch (model.format().protocol) {
    case Protocol::Vs808:
        return std::make_unique<SimulatedVs808>(model, machine);
    case Protocol::Vs1202:
        return std::make_unique<SimulatedVs1202>(model, machine);
    case Protocol::Bc2081:
        return std::make_unique<SimulatedBc2081>(model, machine);
    case Protocol::Kramer2000:
        return simulateProtocol2000(model, machine);
    case Protocol::Kramer3000:
        return simulateProtocol3000(model);
    case Protocol::K8090:
        break;
    }
    return nullptr;
}

SimulatedSwitcher::SimulatedSwitcher(const Model &model, int machine)
    : SimulatedDevice(model, machine)
{
    m_levels = {{Level::Video, &model}, {Level::Audio, model.mayHaveAudio ? &model : nullptr}};
}

bool SimulatedSwitcher::adopt(const Model &model)
{
    if (!model.speaks2000Or3000() || model.codec != this->model().codec)
        return SimulatedDevice::adopt(model);
    m_levels[model.level] = &model;
    return true;
}

int SimulatedSwitcher::route(int output, Level level) const
{
    return m_routes.value({level, output}, (output - 1) % std::max(inputs(level), 1) + 1);
}

bool SimulatedSwitcher::collect(QByteArray &pending, char byte) const
{
    if ((byte & 0x80) == 0)
        pending = QByteArray(1, byte);
    else if (!pending.isEmpty())
        pending += byte;
    return pending.size() == model().format().frameSize;
}

void SimulatedSwitcher::receive(QByteArrayView bytes, Duration arrival)
{
    m_arrival = arrival;
    for (const char byte : bytes) {
        if (collect(m_frame, byte))
            handle(std::exchange(m_frame, {}));
    }
}

bool SimulatedSwitcher::keptPause()
{
    // A tenth is allowed for, since real timers bring commands in unevenly.
    const std::optional<Duration> last = std::exchange(m_lastCommand, m_arrival);
    return !last || m_arrival - *last >= m_quirks.pause * 9 / 10;
}

void SimulatedSwitcher::press(int input, int output, Level level)
{
    connectInput(input, output, level);
    if (m_quirks.announcesPresses)
        say(statement(output, level));
}

void SimulatedSwitcher::setSignal(int input, bool isPresent)
{
    if (hasSignal(input) == isPresent)
        return;
    m_signals = m_signals ^ ChannelSet { input };
    if (m_quirks.reportsSignals && m_quirks.announcesPresses)
        say(signalStatement(input));
}

void SimulatedSwitcher::obey(int input, int output, Level level)
{
    connectInput(input, output, level);
    emit commanded(input, output, level);
}

void SimulatedSwitcher::connectInput(int input, int output, Level level)
{
    bool hasMoved = false;
    for (const Level each : {Level::Video, Level::Audio}) {
        if (each == level || m_quirks.audioFollowsVideo) {
            hasMoved |= route(output, each) != input;
            m_routes[{each, output}] = input;
        }
    }
    if (hasMoved)
        emit changed();
}

} // namespace rackpanel
