#pragma once

#include "core/device/device.h"

namespace rackpanel {

/// A job that distinguishes a device that refuses something from one that does not answer.
class DeviceJob : public Job
{
public:
    explicit DeviceJob(Device &device) : m_device(device) {}

protected:
    /// How often an exchange that is safe to repeat is tried.
    static constexpr int attempts = 3;

    virtual void begin() = 0;
    /// Called when recheck() has removed channels from channels(), so the prepared frame must not
    /// be sent. Like a continuation, it must send() or finish().
    virtual void replan() { begin(); }

    Duration now() const { return m_device.line().clock().now(); }
    /// What a command is to set, and is still allowed to.
    ChannelSet channels() const { return m_channels; }
    /// Sends a frame that sets `channels` (none for a setting), if recheck() allows it.
    void act(ChannelSet channels, Exchange exchange, Then then);
    /// Takes these out of channels(), as done.
    void confirm(ChannelSet channels);
    /// Sends the heartbeat. If that is not answered, the job ends and the device is offline.
    void ping(const std::function<void()> &then, int tries = attempts);
    /// Ends a job that got no answer. If the device answers a heartbeat, the outcome is Refused.
    void giveUp(const QString &reason);
    void finishAsRefused(const QString &reason) { finish({Outcome::Kind::Refused, reason}); }
    void finishAsSilent();

private:
    friend class Device;

    /// Makes sure that none of these is on the link. Then greets the device.
    void listenFor(const QList<const Codec *> &lookalikes);
    void greet(bool needsHandshake);
    void shakeHands(const std::function<void()> &then, int triesLeft, qint64 strayBytes);
    QString silenceEvidence() const;
    void start() final;
    Duration notBefore() const final { return m_notBefore ? m_notBefore() : Duration::min(); }
    void recheck() final;

    Device &m_device;
    /// The command's id within the device; 0 for a read.
    quint64 m_command = 0;
    std::function<Duration()> m_notBefore;
    ChannelSet m_channels;
    /// What the next frame sets, if it acts.
    std::optional<ChannelSet> m_acting;
    qint64 m_strayBytesAtStart = 0;
    qint64 m_echoesAtStart = 0;
};

/// Sends a single heartbeat, to see whether the device is there.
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
