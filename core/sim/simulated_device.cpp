#include "core/sim/simulated_device.h"

#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"

namespace rackpanel {

std::unique_ptr<SimulatedDevice> SimulatedDevice::create(const Model &model, int machine,
                                                         Clock &clock)
{
    if (model.isSwitcher())
        return SimulatedSwitcher::create(model, machine);
    return std::make_unique<SimulatedCard>(model, clock);
}

void SimulatedDevice::setPlugged(bool plugged)
{
    if (std::exchange(m_plugged, plugged) != plugged)
        emit changed();
}

void SimulatedDevice::say(const QByteArray &bytes)
{
    if (m_plugged)
        emit spoke(bytes);
}

} // namespace rackpanel
