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
    /// The last look has taken something out of channels(), so the frame that was to go next must
    /// not. Like a continuation, it must send() or finish().
    virtual void replan() { begin(); }

    /// What a command is to set, and is still allowed to.
    ChannelSet channels() const { return m_channels; }
    /// Sends a frame that sets `channels`, or with none a setting, if the last look lets it.
    void act(ChannelSet channels, Exchange exchange, Then then);
    /// Sends the heartbeat. If that is not answered, the job ends and the device is offline.
    void ping(const std::function<void()> &then, int tries = attempts);
    /// Ends a job whose answer did not come: refused for `reason` if the device is still there.
    void giveUp(const QString &reason);
    void finishAsSilent();

private:
    friend class Device;

    void start() final;
    Duration notBefore() const final { return m_notBefore ? m_notBefore() : Duration::min(); }
    void recheck() final;

    Device &m_device;
    /// The device's number for a command; 0 for a read.
    quint64 m_command = 0;
    std::function<Duration()> m_notBefore;
    ChannelSet m_channels;
    /// What the next frame sets, if it acts.
    std::optional<ChannelSet> m_acting;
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
