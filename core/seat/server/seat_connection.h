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
    /// Beyond the size of the whole state. A seat that leaves more unread is let go.
    static constexpr qint64 maxUnreadBytes = 4 * 1024 * 1024;

    SeatConnection(QLocalSocket *socket, std::unique_ptr<SeatTransport> session);

private:
    void onReadable();
    void onEvent(const SeatEvent &event);
    void flush();

    QLocalSocket *m_socket;
    std::unique_ptr<SeatTransport> m_session;
    /// Written when the loop next runs, so that no seat comes between a click and its first byte.
    SeatEventQueue m_outbox;
    QTimer m_soon;
    qint64 m_largestLine = 0;
};

} // namespace rackpanel
