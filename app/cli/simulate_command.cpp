#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/platform/pseudo_terminal.h"
#include "core/platform/system_clock.h"
#include "core/platform/terminal.h"
#include "core/protocol/switcher_codec.h"
#include "core/sim/simulated_cable.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_line.h"
#include "core/sim/simulated_server.h"
#include "core/sim/simulated_switcher.h"

namespace rackpanel::cli {
namespace {

/// A simulated line that other programs can reach, with its front panels on standard input.
class Simulation : public QObject
{
public:
    Simulation(const Model &model, const LineFormat &format, CommandContext &context)
        : QObject(&context),
          m_run(context),
          m_model(model),
          m_line(format, systemClock()),
          m_server(m_line)
    {
    }

    Result<> start()
    {
        const Invocation &call = m_run.invocation();
        for (const QString &word :
             call.given("machines").value_or(call.given("machine").value_or("1")).split(',')) {
            const int machine = parseWholeNumber(word).value_or(0);
            if (machine < 1 || machine > m_model.format().machines || m_line.device(machine))
                return Error{
                    Text::tr(
                        "--machines takes different numbers from 1 to %1 for a %2, not \"%3\".")
                        .arg(num(m_model.format().machines), m_model.name, word)};
            SimulatedDevice &device = m_line.add(m_model, machine);
            m_told[machine] = stateText(device);
            connect(&device, &SimulatedDevice::changed, this,
                    [this, &device] { tellState(device, false); });
        }
        if (call.has("link") == call.has("listen"))
            return Error{Text::tr("Give either --link PATH, for a pseudo-terminal, or --listen "
                                  "PORT, for TCP on loopback.")};
        const int port = parseWholeNumber(call.value("listen")).value_or(-1);
        if (call.has("listen") && (port < 0 || port > 65535))
            return Error{
                Text::tr("--listen takes a port number up to 65535, or 0 for any free one.")};
        const Result<QString> address = call.has("link") ? openTerminal(call.value("link"))
                                                         : listen(static_cast<quint16>(port));
        if (!address) {
            m_run.fail(DeviceFailure, address.error().text);
            return {};
        }
        m_run.say(Text::tr("Simulated %1 on %2").arg(m_model.fullName(), *address));
        onInputLine(this, [this](const QString &line) {
            if (const QStringList words =
                    line.simplified().toLower().split(' ', Qt::SkipEmptyParts);
                !words.isEmpty() && !obey(words))
                m_run.warn(usage());
        });
        return {};
    }

private:
    Result<QString> openTerminal(const QString &link)
    {
        Result<std::unique_ptr<PseudoTerminal>> terminal =
            PseudoTerminal::create(m_line.format().baud, link);
        if (!terminal)
            return terminal.error();
        m_terminal = std::move(*terminal);
        attachToTerminal(m_line, *m_terminal);
        return m_terminal->path();
    }

    Result<QString> listen(quint16 port)
    {
        const Result<> listening = m_server.listen(port);
        return listening ? Result<QString>(m_server.address()) : listening.error();
    }

    QString usage() const
    {
        if (m_model.speaks2000Or3000())
            return Text::tr(
                "Type: press INPUT|off OUTPUT [MACHINE], signal INPUT on|off [MACHINE], "
                "unplug [MACHINE], plug [MACHINE], state or quit.");
        return m_model.isSwitcher() ? Text::tr("Type: press INPUT|off OUTPUT [MACHINE], unplug "
                                               "[MACHINE], plug [MACHINE], state or quit.")
                                    : Text::tr("Type: press BUTTON, hold BUTTON, release BUTTON, "
                                               "jumper on|off, unplug, plug, state or quit.");
    }

    bool obey(const QStringList &words)
    {
        const QString &verb = words.first();
        const auto number = [&words](int index, int most) {
            const int value = parseWholeNumber(words.value(index)).value_or(-1);
            return value >= 1 && value <= most ? value : -1;
        };
        const auto machineAt = [&](int index) {
            return words.size() > index ? m_line.device(number(index, m_model.format().machines))
                                        : m_line.devices().constFirst();
        };
        auto *card = qobject_cast<SimulatedCard *>(m_line.device(1));
        if (verb == "quit") {
            m_run.finish();
        } else if (verb == "state") {
            for (const SimulatedDevice *device : m_line.devices())
                tellState(*device, true);
        } else if ((verb == "plug" || verb == "unplug") && machineAt(1)) {
            machineAt(1)->setPlugged(verb == "plug");
        } else if (card && verb == "jumper" && parseOnOff(words.value(1)).has_value()) {
            card->setJumper(parseOnOff(words[1]) == true);
        } else if (card && QStringList{"press", "hold", "release"}.contains(verb)
                   && number(1, m_model.relays) > 0) {
            card->setButton(number(1, m_model.relays), verb != "release");
            if (verb == "press")
                card->setButton(number(1, m_model.relays), false);
        } else if (verb == "signal" && m_model.speaks2000Or3000() && number(1, m_model.inputs) > 0
                   && parseOnOff(words.value(2)).has_value() && machineAt(3)) {
            qobject_cast<SimulatedSwitcher *>(machineAt(3))
                ->setSignal(number(1, m_model.inputs), parseOnOff(words[2]) == true);
        } else {
            auto *switcher = qobject_cast<SimulatedSwitcher *>(machineAt(3));
            const int input = words.value(1) == "off" ? offInput : number(1, m_model.inputs);
            if (verb != "press" || !switcher || input < 0 || number(2, m_model.outputs) < 0)
                return false;
            switcher->press(input, number(2, m_model.outputs), m_model.level);
        }
        return true;
    }

    QString stateText(const SimulatedDevice &device) const
    {
        const auto *card = qobject_cast<const SimulatedCard *>(&device);
        QString text = Text::tr("machine %1:").arg(device.machine());
        for (int number = 1; number <= m_model.channels(); ++number) {
            const int input = card ? offInput
                                   : qobject_cast<const SimulatedSwitcher *>(&device)->route(
                                       number, m_model.level);
            text += ' ' + num(number) + '='
                    + (card && card->relaysOn().contains(number) ? "on"
                       : input == offInput                       ? "off"
                                                                 : num(input));
        }
        return device.isPlugged() ? text : Text::tr("%1 (unplugged)").arg(text);
    }

    void tellState(const SimulatedDevice &device, bool always)
    {
        const QString text = stateText(device);
        if (std::exchange(m_told[device.machine()], text) != text || always)
            m_run.say(text);
    }

    CommandContext &m_run;
    const Model &m_model;
    SimulatedLine m_line;
    SimulatedServer m_server;
    std::unique_ptr<PseudoTerminal> m_terminal;
    QMap<int, QString> m_told;
};

} // namespace

Result<> simulate(CommandContext &context)
{
    const Result<const Model *> model = context.invocation().model(context.arguments().first());
    const Result<int> baud = model ? context.invocation().baud(**model) : model.error();
    if (!baud)
        return baud.error();
    LineFormat format = (*model)->format();
    format.baud = *baud;
    onTermination(&context, [&context] { context.finish(); });
    return (new Simulation(**model, format, context))->start();
}

} // namespace rackpanel::cli
