#pragma once

#include "core/base/result.h"
#include "core/seat/console.h"
#include "core/storage/disk.h"

#include <QDeadlineTimer>
#include <QLocalServer>
#include <QSet>

#include <functional>

namespace rackpanel {

class SeatTransport;

/// Takes rackctl's calls and attached windows on a local socket that only the same user can open.
class CommandServer : public QObject
{
    Q_OBJECT

public:
    using Handler = std::function<void(const Call &, Console &)>;
    /// Makes the transport from which one attached seat is served.
    using SessionFactory = std::function<std::unique_ptr<SeatTransport>()>;

    CommandServer(Handler handler, SessionFactory createSession);
    ~CommandServer() override;

    /// The caller must hold the rack's lock, since this replaces any socket that is there.
    Result<> listen(const QString &path);
    /// Callers that have been greeted are still served. Others keep their tickets and retry.
    void stopListening() { m_server.close(); }
    bool isListening() const { return m_server.isListening(); }
    /// Whether a command is under way that will end by itself.
    bool isServingCall() const;
    /// Whether a caller has been greeted, and may send its call at any moment.
    bool expectsCall() const;
    /// Ends every seat's transport, which must not outlive the rack. rackctl calls stay connected
    /// to receive their results.
    void dismissSeats();

private:
    void serve(QLocalSocket *socket);

    Handler m_handler;
    SessionFactory m_createSession;
    /// Callers that were greeted but have sent nothing yet, each with its deadline.
    QHash<const Console *, QDeadlineTimer> m_greeted;
    QSet<const Console *> m_calls;
    QLocalServer m_server;
    std::unique_ptr<DiskQueue> m_decoding = Disk::system().createQueue(Disk::Use::Read);
};

} // namespace rackpanel
