#include "tests/ui_support/cable.h"

#include "core/text.h"

namespace rackpanel::test {

Cable::Cable(const QString &model, const QList<int> &machines, const QString &link)
    : m_line((*findModel(model))->format(), Clock::system()),
      m_terminal(std::move(*PseudoTerminal::create(m_line.format().baud, link)))
{
    for (const int machine : machines) {
        SimulatedDevice *device = &m_line.add(**findModel(model), machine);
        if (auto *unit = qobject_cast<SimulatedSwitcher *>(device))
            QObject::connect(unit, &SimulatedSwitcher::commanded, [this] { ++m_switchings; });
        else
            QObject::connect(&card(), &SimulatedCard::commanded, [this](ChannelSet moved) {
                m_switchings += static_cast<int>(moved.numbers().size());
            });
    }
    m_terminal->attach(m_line);
    QObject::connect(&m_line, &SimulatedLine::heard,
                     [this](const QByteArray &bytes) { m_heard += bytes; });
}

QByteArray Cable::link(const QByteArray &devices) const
{
    return R"({"port": ")" + port().toUtf8() + R"(", "poll_ms": 0, "devices": [)" + devices + "]}";
}

SimulatedSwitcher &Cable::switcher(int machine) const
{
    return *qobject_cast<SimulatedSwitcher *>(m_line.device(machine));
}

SimulatedCard &Cable::card() const
{
    return *qobject_cast<SimulatedCard *>(m_line.device(1));
}

QString Cable::heard() const
{
    return hex(m_heard);
}

} // namespace rackpanel::test
