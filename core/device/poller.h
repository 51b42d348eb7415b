#pragma once

#include "core/base/clock.h"
#include "core/link/outcome.h"

namespace rackpanel {

class Device;

/// Decides when a device is read unasked: in full after each connection, then by polls, and by
/// probes while it is offline. It sends nothing until start().
class Poller
{
public:
    Poller(Device &device, Clock &clock);

    void start() { m_isActive = true; }
    void stop();
    bool isActive() const { return m_isActive; }
    /// Whether the full read that follows each connection has finished.
    bool hasRead() const { return m_hasRead; }
    /// Why the last full read was incomplete.
    const QString &readFailure() const { return m_readFailure; }

    void readAfresh();
    /// The device has been heard again.
    void noteOnline();
    void noteOffline();
    /// For any read of everything, also one that someone asked for.
    void noteFullRead(const Outcome &outcome);
    /// Times the next poll from now, by the line's settings and the device's state.
    void reschedule();

private:
    void poll();

    Device &m_device;
    std::unique_ptr<Timer> m_timer;
    QString m_readFailure;
    int m_pollCount = 0;
    bool m_isActive = false;
    bool m_isPolling = false;
    bool m_isReading = false;
    bool m_hasRead = false;
};

} // namespace rackpanel
