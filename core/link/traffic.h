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

    QString kindText() const;
    QString timeText() const { return time.toString("HH:mm:ss.zzz"); }
    QString toText() const;
};

} // namespace rackpanel
