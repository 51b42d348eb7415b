#include "core/device/poller.h"

#include "core/device/device_job.h"

namespace rackpanel {
namespace {

constexpr Duration probePause = 500ms;
/// Nothing announces a change of settings, and they rarely change.
constexpr int pollsPerFullRead = 15;

} // namespace

Poller::Poller(Device &device, Clock &clock)
    : m_device(device), m_timer(clock.createTimer([this] { poll(); }))
{
}

void Poller::stop()
{
    m_isActive = false;
    m_timer->stop();
}

void Poller::readAfresh()
{
    m_isReading = true;
    const Done done = [this](const Outcome &outcome) {
        m_isReading = false;
        m_hasRead = m_device.isOnline();
        noteFullRead(outcome);
        emit m_device.changed();
        reschedule();
    };
    m_device.readAll(ReadDepth::Everything, Priority::Read, done, Device::Occasion::Routine);
}

void Poller::noteOnline()
{
    if (m_isActive && !m_hasRead && !m_isReading)
        readAfresh();
}

void Poller::noteOffline()
{
    m_hasRead = false;
    m_readFailure.clear();
}

void Poller::noteFullRead(const Outcome &outcome)
{
    const QString failure = outcome.kind == Outcome::Kind::Refused ? outcome.text : QString();
    if (std::exchange(m_readFailure, failure) != failure)
        emit m_device.changed();
}

void Poller::reschedule()
{
    const Line &line = m_device.line();
    // A little under the period, so that a change shows within it though the poll takes time.
    const Duration period = Duration(line.settings().poll) * 9 / 10;
    if (!m_isActive || line.state() != Line::State::Open || (m_device.isOnline() && period == 0us))
        m_timer->stop();
    else
        m_timer->start(m_device.isOnline() ? period : probePause);
}

void Poller::poll()
{
    reschedule();
    if (m_isReading || m_device.line().state() != Line::State::Open
        || std::exchange(m_isPolling, true))
        return;
    const bool isFull =
        m_device.isOnline() && (++m_pollCount % pollsPerFullRead == 0 || !m_readFailure.isEmpty());
    const Done done = [this, isFull](const Outcome &outcome) {
        m_isPolling = false;
        if (isFull)
            noteFullRead(outcome);
    };
    if (m_device.isOnline())
        m_device.readAll(isFull ? ReadDepth::Everything : ReadDepth::State, Priority::Poll, done,
                         Device::Occasion::Routine);
    else
        m_device.query(std::make_unique<ProbeJob>(m_device), Priority::Poll, done);
}

} // namespace rackpanel
