#include "core/sim/simulated_switcher.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

class SimulatedProtocol2000 final : public SimulatedSwitcher
{
public:
    SimulatedProtocol2000(const Model &model, int machine) : SimulatedSwitcher(model, machine)
    {
        quirks().announcesPresses = true;
        if (model.name.endsWith("HN"))
            quirks().pause = 200ms;
    }

private:
    static constexpr int invalidInstruction = 1;
    static constexpr int outOfRange = 2;
    static constexpr int busy = 3;

    void handle(QByteArrayView frame) override
    {
        const int target = byteAt(frame, 3);
        if (((target & 0x1F) != machine() && (target & 0x40) == 0) || byteAt(frame, 0) >= 0x40
            || !keptPause())
            return;
        const int instruction = byteAt(frame, 0);
        const int first = byteAt(frame, 1) - 0x80;
        const int second = byteAt(frame, 2) - 0x80;
        const Level level =
            instruction == 0x02 || instruction == 0x06 ? Level::Audio : Level::Video;
        if (instruction == 0x00)
            reset();
        else if (instruction <= 0x02 && outputs(level) > 0)
            switchOutput(first, second, level);
        else if ((instruction == 0x05 || instruction == 0x06) && outputs(level) > 0)
            first == 0 && second >= 1 && second <= outputs(level)
                ? say(reply(instruction, 0, route(second, level)))
                : refuse(outOfRange);
        else if (instruction == 0x0B)
            say(reply(instruction, 0, quirks().audioFollowsVideo ? 0 : 1));
        else if (instruction == 0x0F && quirks().reportsSignals)
            first >= 1 && first <= inputs(level) ? say(reply(instruction, first, hasSignal(first)))
                                                 : refuse(outOfRange);
        else if (instruction == 0x3D && !quirks().isNameless)
            identify(first, second);
        else if (instruction == 0x3E && !quirks().isNameless)
            tellCount(first, second == 2 ? Level::Audio : Level::Video);
        else
            refuse(invalidInstruction);
    }

    void reset()
    {
        for (int output = 1; output <= outputs(Level::Video); ++output)
            obey(offInput, output);
        say(reply(0x00, 0, 0));
    }

    void switchOutput(int input, int output, Level level)
    {
        if (input > inputs(level) || output > outputs(level)
            || (input == 0 && quirks().refusesOff)) {
            refuse(outOfRange);
        } else if (quirks().isBusy) {
            refuse(busy);
        } else {
            for (int each = 1; each <= outputs(level); ++each) {
                if (output == 0 || output == each)
                    obey(input, each, level);
            }
            say(reply(level == Level::Audio ? 0x02 : 0x01, input, output));
        }
    }

    void identify(int subject, int part)
    {
        static const QRegularExpression form(R"(-(\d+)([A-Za-z]*))");
        const QRegularExpressionMatch name = form.match(model().name);
        const int digits = name.hasMatch() ? name.captured(1).toInt() : 9;
        const QByteArray suffix = name.captured(2).toUpper().toLatin1().leftJustified(2, '\0');
        if (subject == 3)
            say(reply(0x3D, 3, 3));
        else if (part == 1 || model().name == "VS-162AV")
            say(reply(0x3D, suffix.at(0), suffix.at(1)));
        else
            say(reply(0x3D, digits / 100, digits % 100));
    }

    void tellCount(int subject, Level level)
    {
        say(reply(0x3E, subject, subject == 1 ? inputs(level) : subject == 2 ? outputs(level) : 0));
    }

    void refuse(int code)
    {
        if (!quirks().withholdsErrors)
            say(reply(0x10, 0, code));
    }

    QByteArray reply(int instruction, int first, int second) const
    {
        return bytesOf({0x40 + instruction, 0x80 + first, 0x80 + second, 0x80 + machine()});
    }

    QByteArray statement(int output, Level level) const override
    {
        return reply(level == Level::Audio ? 0x02 : 0x01, route(output, level), output);
    }

    QByteArray signalStatement(int input) const override
    {
        return reply(0x10, input, hasSignal(input) ? 5 : 4);
    }
};

} // namespace

std::unique_ptr<SimulatedSwitcher> simulateProtocol2000(const Model &model, int machine)
{
    return std::make_unique<SimulatedProtocol2000>(model, machine);
}

} // namespace rackpanel
