#pragma once

#include "core/base/clock.h"
#include "core/base/result.h"

#include <QObject>
#include <QPointer>

namespace rackpanel {

class Device;
struct Outcome;

/// Asks a device again and again, until it answers or the time is up. What it answered earlier does
/// not count, since it may have lost power just now.
class DeviceWait : public QObject
{
public:
    /// `ended` runs once, and must not delete this.
    DeviceWait(Device &device, Clock &clock, Duration within, std::function<void()> ended);

    /// An error says why the last try failed, if one has.
    const Result<> &result() const { return m_result; }

private:
    void ask();
    void judge(const Outcome &outcome);
    void end();

    QPointer<Device> m_device;
    std::function<void()> m_ended;
    Result<> m_result = Error{};
    std::unique_ptr<Timer> m_retry;
    std::unique_ptr<Timer> m_deadline;
};

} // namespace rackpanel
