#pragma once

#include "core/seat/messages.h"

#include <QDeadlineTimer>
#include <QObject>

namespace rackpanel {

/// Carries calls and events between a seat and its rack, in this process or another.
class SeatTransport : public QObject
{
    Q_OBJECT

public:
    /// Called when the seat is ready for events. If this process holds the rack, it goes live.
    virtual void begin() {}
    /// The answer may be emitted before this returns.
    virtual void send(const SeatCall &call) = 0;
    /// Blocks until more events have been emitted. Returns false if none came in time.
    virtual bool wait(QDeadlineTimer) { return false; }

signals:
    void eventReceived(const rackpanel::SeatEvent &event);
};

} // namespace rackpanel
