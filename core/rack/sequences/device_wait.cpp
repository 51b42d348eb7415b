#include "core/rack/sequences/device_wait.h"

#include "core/device/device.h"

namespace rackpanel {

DeviceWait::DeviceWait(Device &device, Clock &clock, Duration within, std::function<void()> ended)
    : m_device(&device),
      m_ended(std::move(ended)),
      m_retry(clock.createTimer([this] { ask(); })),
      m_deadline(clock.createTimer([this] { end(); }))
{
    m_retry->start({});
    m_deadline->start(within);
}

void DeviceWait::ask()
{
    if (!m_device) {
        end();
        return;
    }
    m_device->ping([self = QPointer(this)](const Outcome &outcome) {
        if (DeviceWait *wait = self; wait && wait->m_ended)
            wait->judge(outcome);
    });
}

void DeviceWait::judge(const Outcome &outcome)
{
    constexpr Duration pause = 250ms;
    m_result = outcome.confirmed() ? Result<>() : Error{outcome.text};
    if (outcome.confirmed())
        end();
    else
        m_retry->start(pause);
}

void DeviceWait::end()
{
    m_retry->stop();
    m_deadline->stop();
    std::exchange(m_ended, {})();
}

} // namespace rackpanel
