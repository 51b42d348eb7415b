#include "core/rack/device_wait.h"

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
    constexpr Duration pause = 250ms;
    if (!m_device) {
        end();
        return;
    }
    m_device->ping([self = QPointer(this), pause](const Outcome &outcome) {
        if (!self || !self->m_ended)
            return;
        self->m_result = outcome.confirmed() ? Result<>() : Error{outcome.text};
        if (outcome.confirmed())
            self->end();
        else
            self->m_retry->start(pause);
    });
}

void DeviceWait::end()
{
    m_retry->stop();
    m_deadline->stop();
    std::exchange(m_ended, {})();
}

} // namespace rackpanel
