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
            say(statement(command));
        } else if (command == 0x09 && data <= model().inputs) {
            for (int output = 1; output <= model().outputs; ++output)
                obey(data, output);
            say(bytesOf({0x40 + address(), 0x89, 0x80 + data}));
        } else if (command == 0x0A && isOutput(data)) {
            say(statement(data));
        } else if (command == 0x0B) {
            say(bytesOf({0x40 + address(), 0x80, 0x88}));
        }
    }

    QByteArray statement(int output) const override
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
            say(statement(1) + statement(2));
        } else if (value < 0x20) {
            const bool valid = value >= 1 && value <= (quirks().refusesOff ? 24 : 26);
            if (valid)
                obey(value > 24 ? offInput : (value + 1) / 2, value % 2 == 1 ? 1 : 2);
            say(bytesOf({0x38 + address(), valid ? 0xA2 : 0xA3}));
        }
    }

    QByteArray statement(int output) const override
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
            say(statement(1));
        } else if (command == 3) {
            say(bytesOf({0x40 + address(), 0xBC}));
        }
    }

    QByteArray statement(int output) const override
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
    case Protocol::K8090:
        break;
    }
    return nullptr;
}

SimulatedSwitcher::SimulatedSwitcher(const Model &model, int machine)
    : SimulatedDevice(model, machine)
{
    for (int output = 1; output <= model.outputs; ++output)
        m_routes << output;
}

void SimulatedSwitcher::receive(QByteArrayView bytes, Duration)
{
    for (const char byte : bytes) {
        if ((byte & 0x80) == 0)
            m_frame = QByteArray(1, byte);
        else if (!m_frame.isEmpty())
            m_frame += byte;
        if (m_frame.size() == model().format().frameSize)
            handle(std::exchange(m_frame, {}));
    }
}

void SimulatedSwitcher::press(int input, int output)
{
    connectInput(input, output);
    if (m_quirks.announcesPresses)
        say(statement(output));
}

void SimulatedSwitcher::obey(int input, int output)
{
    connectInput(input, output);
    emit commanded(input, output);
}

void SimulatedSwitcher::connectInput(int input, int output)
{
    if (std::exchange(m_routes[output - 1], input) != input)
        emit changed();
}

} // namespace rackpanel
