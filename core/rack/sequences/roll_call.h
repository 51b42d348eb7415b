#pragma once

#include "core/base/clock.h"
#include "core/base/result.h"

#include <QHash>
#include <QObject>

namespace rackpanel {

class Device;

/// Finds out which devices are there at this moment. One that was just unplugged still seems
/// online, so each is asked.
class RollCall : public QObject
{
public:
    enum class Answer { Present, Awaited, Missing };

    /// `answered` runs whenever a device answers, perhaps inside a line's callback.
    RollCall(Clock &clock, std::function<void()> answered)
        : m_clock(clock), m_answered(std::move(answered))
    {
    }

    /// Asks the device again if its last answer is getting old. So call this until it is present.
    Answer ask(Device &device);
    /// How the last question ended.
    Result<> resultOf(const Device *device) const { return m_calls.value(device).result; }

private:
    struct Call
    {
        Duration askedAt{};
        Duration endedAt = Duration::min();
        bool isOpen = false;
        Result<> result = Error{};
    };

    Clock &m_clock;
    std::function<void()> m_answered;
    QHash<const Device *, Call> m_calls;
};

} // namespace rackpanel
