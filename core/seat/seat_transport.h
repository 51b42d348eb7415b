#pragma once

#include "core/seat/messages.h"

#include <QDeadlineTimer>
#include <QObject>

namespace rackpanel {

/// A seat's way to its rack, in this process or in another.
class SeatTransport : public QObject
{
    Q_OBJECT

public:
    /// The seat is ready to show what happens. A rack that is held for it goes live.
    virtual void begin() {}
    /// The answer may be told before this returns.
    virtual void send(const SeatCall &call) = 0;
    /// Blocks until something more has been told. Returns false if nothing came in time.
    virtual bool wait(QDeadlineTimer) { return false; }

signals:
    void eventReceived(const rackpanel::SeatEvent &event);
};

} // namespace rackpanel
