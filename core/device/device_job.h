#pragma once

#include "core/device/device.h"

namespace rackpanel {

/// A job that can tell a device that will not do something from one that is not there.
class DeviceJob : public Job
{
public:
    explicit DeviceJob(Device &device) : m_device(device) {}

protected:
    /// Tries for whatever is safe to repeat.
    static constexpr int attempts = 3;

    virtual void begin() = 0;

    /// Sends the heartbeat. If that is not answered, the job ends and the device is offline.
    void ping(const std::function<void()> &then, int tries = attempts);
    /// Ends a job whose answer did not come: refused for `reason` if the device is still there.
    void giveUp(const QString &reason);
    void finishAsSilent();

private:
    friend class Device;

    void start() final;

    Device &m_device;
    std::function<void()> m_onStart;
    Line::Health m_healthAtStart;
};

/// Looks for an offline device's return.
class ProbeJob final : public DeviceJob
{
public:
    using DeviceJob::DeviceJob;

private:
    void begin() override
    {
        ping([this] { finish(); }, 1);
    }
};

} // namespace rackpanel
