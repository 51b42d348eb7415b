#pragma once

#include "core/seat/channel.h"
#include "core/seat/news_queue.h"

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

    SeatConnection(QLocalSocket *socket, std::unique_ptr<Channel> attendant);

private:
    void onReadable();
    void onNews(const News &news);
    void flush();

    QLocalSocket *m_socket;
    std::unique_ptr<Channel> m_attendant;
    /// Written when the loop next runs, so that no seat comes between a click and its first byte.
    NewsQueue m_outbox;
    QTimer m_soon;
    qint64 m_largestLine = 0;
};

} // namespace rackpanel
