#include "core/rack/sequences/roll_call.h"

#include "core/base/while_alive.h"
#include "core/device/device.h"

namespace rackpanel {

RollCall::Answer RollCall::ask(Device &device)
{
    // A device that takes longer to answer does not hold up the others.
    constexpr Duration patience = 300ms;
    const Duration now = m_clock.now();
    Call &call = m_calls[&device];
    if (!call.isOpen && call.endedAt <= now - (call.result ? 1000ms : 250ms)) {
        call.isOpen = true;
        call.askedAt = now;
        device.ping(whileAlive(this, [this, asked = &device](const Outcome &outcome) {
            m_calls[asked] = {.endedAt = m_clock.now(),
                              .result = outcome.confirmed() ? Result<>() : Error{outcome.text}};
            if (outcome.confirmed())
                m_answered();
        }));
    }
    if (call.result && call.endedAt > now - 2s)
        return Answer::Present;
    return call.isOpen && now < call.askedAt + patience ? Answer::Awaited : Answer::Missing;
}

} // namespace rackpanel
