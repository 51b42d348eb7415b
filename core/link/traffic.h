#pragma once

#include <QDateTime>

namespace rackpanel {

/// One thing that happened on a line.
struct Traffic
{
    enum class Kind { Sent, Retry, Received, Echo, Discarded, TimedOut };

    QDateTime time;
    QString link;
    Kind kind = Kind::Sent;
    QByteArray bytes;
    QString meaning;
    bool polling = false;

    /// "sent", "retry" and so on.
    QString kindText() const;
    QString timeText() const { return time.toString("HH:mm:ss.zzz"); }
    /// Everything on one line.
    QString toText() const;
};

} // namespace rackpanel
