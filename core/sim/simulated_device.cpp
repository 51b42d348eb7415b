#include "core/sim/simulated_device.h"

namespace rackpanel {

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
