#include "tests/support/cable.h"

#include "core/base/text.h"
#include "core/platform/system_clock.h"
#include "core/sim/simulated_cable.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

Cable::Cable(const QString &model, const QList<int> &machines, const QString &link)
    : m_line(modelOf(model).format(), systemClock())
{
    for (const int machine : machines)
        add(model, machine);
    // This comes first, since a reader may act on the bytes before this thread runs again.
    QObject::connect(&m_line, &Transport::received,
                     [this] { m_lastAnswer = std::chrono::steady_clock::now(); });
    if (isWindows) {
        m_server = std::make_unique<SimulatedServer>(m_line);
        QVERIFY(m_server->listen(0));
        m_port = m_server->address();
    } else {
        m_terminal = std::move(*PseudoTerminal::create(m_line.format().baud, link));
        attachToTerminal(m_line, *m_terminal);
        m_port = m_terminal->path();
    }
    QObject::connect(&m_line, &SimulatedLine::heard,
                     [this](const QByteArray &bytes) { m_heard += bytes; });
}

void Cable::removePort()
{
    m_terminal.reset();
    m_server.reset();
}

void Cable::add(const QString &model, int machine)
{
    if (m_line.add(modelOf(model), machine).model().isSwitcher())
        QObject::connect(&switcher(machine), &SimulatedSwitcher::commanded,
                         [this] { ++m_switchings; });
    else
        QObject::connect(&card(), &SimulatedCard::commanded,
                         [this](ChannelSet moved) { m_switchings += moved.isEmpty() ? 0 : 1; });
}

QByteArray Cable::link(const QByteArray &devices) const
{
    // The machines answer from the test's own loop, which building a window can hold up.
    return R"({"port": ")" + port().toUtf8() + R"(", "poll_ms": 0, "timeout_ms": 450, "devices": [)"
           + devices + "]}";
}

SimulatedSwitcher &Cable::switcher(int machine) const
{
    return *qobject_cast<SimulatedSwitcher *>(m_line.device(machine));
}

SimulatedCard &Cable::card() const
{
    return *qobject_cast<SimulatedCard *>(m_line.device(1));
}

QString Cable::routes(int machine) const
{
    QStringList inputs;
    for (int output = 1; output <= switcher(machine).model().outputs; ++output)
        inputs << num(switcher(machine).route(output));
    return inputs.join(' ');
}

QString Cable::heard() const
{
    return hex(m_heard);
}

} // namespace rackpanel::test
