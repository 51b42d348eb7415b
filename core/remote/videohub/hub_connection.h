#pragma once

#include "core/base/stall_watch.h"
#include "core/platform/unread_input.h"
#include "core/remote/videohub/hub_parser.h"

#include <QObject>
#include <QQueue>
#include <QTimer>

class QTcpSocket;

namespace rackpanel {

/// One Videohub client's socket, with limits on what it may queue or leave unread. It deletes
/// itself once it is closed and all of its requests have been emitted.
class HubConnection : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxQueuedBlocks = 4096;
    static constexpr qsizetype maxQueuedBytes = 1024 * 1024;
    static constexpr qint64 maxUnsentBytes = 2 * 1024 * 1024;

    HubConnection(QTcpSocket *socket, StallWatch &stalls, QObject *parent);

    const QString &address() const { return m_address; }
    bool isOnThisComputer() const;

    /// Writes `block` in one piece, on the next event loop iteration or at flush().
    void send(const QByteArray &block);
    void flush();
    /// Pauses this client's requests until answerDeferred(). If that takes too long (a slow disk),
    /// an ACK is sent anyway, so that a queued route is not delayed.
    void deferAnswer() { m_deferral.start(250ms); }
    /// Does nothing if no answer is owed.
    void answerDeferred(bool accepted);
    /// Also discards the queued requests. An empty reason means that the client did nothing wrong.
    void drop(const QString &reason);

signals:
    void request(const rackpanel::HubBlock &block, rackpanel::Duration askedAt);
    void closed(const QString &reason);

private:
    void enqueue(const QByteArray &bytes);
    void onReadable();
    void onDisconnected();
    void work();
    void close(const QString &reason);

    QTcpSocket *m_socket;
    StallWatch &m_stalls;
    UnreadInput m_unread;
    QString m_address;
    HubParser m_parser;
    QQueue<std::pair<HubBlock, Duration>> m_queue;
    qsizetype m_queuedBytes = 0;
    /// Runs while an answer is owed.
    QTimer m_deferral;
    bool m_open = true;
    bool m_working = false;
};

} // namespace rackpanel
