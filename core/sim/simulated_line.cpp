#include "core/sim/simulated_line.h"

#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"

namespace rackpanel {
namespace {

/// A real port overruns, too, when more is poured in than the wire can take.
constexpr size_t maxPassages = 4096;

} // namespace

SimulatedLine::SimulatedLine(const LineFormat &format, Clock &clock)
    : m_format(format), m_clock(clock), m_timer(clock.createTimer([this] { deliver(); }))
{
}

SimulatedDevice &SimulatedLine::add(const Model &model, int machine)
{
    std::unique_ptr<SimulatedDevice> &slot = m_devices[machine];
    if (!slot || !slot->adopt(model)) {
        if (model.isSwitcher())
            slot = SimulatedSwitcher::create(model, machine);
        else
            slot = std::make_unique<SimulatedCard>(model, m_clock);
        // A card's USB and a later Kramer's own TCP port carry each answer whole. Some clients
        // count on that.
        connect(slot.get(), &SimulatedDevice::spoke, this,
                [this, isWhole = !model.isSwitcher() || model.speaks2000Or3000()](
                    const QByteArray &bytes) { onSpoke(bytes, isWhole ? bytes.size() : 1); });
    }
    return *slot;
}

void SimulatedLine::remove(int machine)
{
    m_devices.erase(machine);
}

SimulatedDevice *SimulatedLine::device(int machine) const
{
    const auto found = m_devices.find(machine);
    return found == m_devices.end() ? nullptr : found->second.get();
}

QList<SimulatedDevice *> SimulatedLine::devices() const
{
    QList<SimulatedDevice *> all;
    for (const auto &[machine, device] : m_devices)
        all << device.get();
    return all;
}

void SimulatedLine::write(const QByteArray &bytes)
{
    if (m_toDevices.size() >= maxPassages)
        return;
    const Duration start =
        std::max(m_clock.now(), m_toDevices.empty() ? Duration::min() : m_toDevices.back().end);
    m_toDevices.push_back({start + m_format.wireTime(bytes.size()), bytes});
    schedule();
}

void SimulatedLine::onSpoke(const QByteArray &bytes, qsizetype piece)
{
    if (m_toHost.size() >= maxPassages)
        return;
    const Duration start = std::max(m_answeringSince.value_or(m_clock.now()),
                                    m_toHost.empty() ? Duration::min() : m_toHost.back().end);
    for (qsizetype i = 0; i < bytes.size(); i += piece)
        m_toHost.push_back({start + m_format.wireTime(i + piece), bytes.mid(i, piece)});
    schedule();
}

void SimulatedLine::deliver()
{
    while (!m_toDevices.empty() && m_toDevices.front().end <= m_clock.now()) {
        const InTransit passage = std::move(m_toDevices.front());
        m_toDevices.pop_front();
        emit heard(passage.bytes);
        m_answeringSince = passage.end;
        for (const auto &[machine, device] : m_devices) {
            if (device->isPlugged())
                device->receive(passage.bytes, passage.end);
        }
        m_answeringSince.reset();
    }

    QByteArray arrived;
    for (; !m_toHost.empty() && m_toHost.front().end <= m_clock.now(); m_toHost.pop_front())
        arrived += m_toHost.front().bytes;
    schedule();
    if (!arrived.isEmpty())
        emit received(arrived);
}

void SimulatedLine::schedule()
{
    const auto next = [](const std::deque<InTransit> &queue) {
        return queue.empty() ? Duration::max() : queue.front().end;
    };
    if (const Duration due = std::min(next(m_toDevices), next(m_toHost)); due != Duration::max())
        m_timer->start(due - m_clock.now());
}

} // namespace rackpanel
