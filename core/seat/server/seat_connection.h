#pragma once

#include "core/seat/seat_event_queue.h"
#include "core/seat/seat_transport.h"

#include <QTimer>

class QLocalSocket;

namespace rackpanel {

/// The holder's end of an attached window. It is a child of its socket, and ends with it.
class SeatConnection : public QObject
{
    Q_OBJECT

public:
    /// A seat that leaves more than this unread, on top of the largest message, is disconnected.
    static constexpr qint64 maxUnreadBytes = 4 * 1024 * 1024;

    SeatConnection(QLocalSocket *socket, std::unique_ptr<SeatTransport> session);

private:
    void onReadable();
    void onEvent(const SeatEvent &event);
    void flush();

    QLocalSocket *m_socket;
    std::unique_ptr<SeatTransport> m_session;
    /// Written on the next event loop iteration, so that no seat delays a command's first byte.
    SeatEventQueue m_outbox;
    QTimer m_soon;
    qint64 m_largestLine = 0;
};

} // namespace rackpanel
