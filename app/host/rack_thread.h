#pragma once

#include "app/host/held_rack.h"
#include "core/seat/seat_event_queue.h"
#include "core/seat/seat_transport.h"

#include <QMutex>
#include <QThread>
#include <QWaitCondition>

namespace rackpanel {

/// Runs a window's rack on its own thread, so that painting never delays serial traffic, timers or
/// other seats, and the devices are read while the window is being built. Only SeatCall and
/// SeatEvent values cross between the threads.
class RackThread final : public SeatTransport
{
    Q_OBJECT

public:
    explicit RackThread(HeldRack::Duty duty);
    /// Aborts what is under way, and lets go of the ports and the lock.
    ~RackThread() override;

    /// Reads the rack file. `lock` must be acquired. Call it once.
    Result<> hold(const RackPath &path, std::unique_ptr<RackLock> lock,
                  const HeldRack::Handler &handler);

    void begin() override;
    void send(const SeatCall &call) override;
    bool wait(QDeadlineTimer deadline) override;

private:
    void post(const SeatEvent &event);
    void deliver();

    HeldRack::Duty m_duty;
    QThread m_thread;
    /// m_inside, m_held and m_session live in m_thread.
    QObject m_inside;
    std::unique_ptr<HeldRack> m_held;
    std::unique_ptr<SeatTransport> m_session;

    QMutex m_mutex;
    QWaitCondition m_posted;
    SeatEventQueue m_events;
};

} // namespace rackpanel
