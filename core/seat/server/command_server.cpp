#include "core/seat/server/command_server.h"

#include "core/seat/command_wire.h"
#include "core/seat/seat_wire.h"
#include "core/seat/server/seat_connection.h"

#include <QLocalSocket>
#include <QPointer>
#include <QTimer>

namespace rackpanel {

CommandServer::CommandServer(Handler handler, SessionFactory createSession)
    : m_handler(std::move(handler)), m_createSession(std::move(createSession))
{
    m_server.setSocketOptions(QLocalServer::UserAccessOption);
    connect(&m_server, &QLocalServer::newConnection, this, [this] {
        while (QLocalSocket *socket = m_server.nextPendingConnection())
            serve(socket);
    });
}

CommandServer::~CommandServer()
{
    // On Windows, closing a pipe drops what its reader has not taken yet.
    const QDeadlineTimer patience(200ms);
    for (QLocalSocket *socket : m_server.findChildren<QLocalSocket *>()) {
        const QSignalBlocker silence(socket);
        socket->flush();
        while (socket->bytesToWrite() > 0 && !patience.hasExpired()
               && socket->waitForBytesWritten(static_cast<int>(patience.remainingTime()))) {
        }
    }
}

Result<> CommandServer::listen(const QString &path)
{
    m_server.close();
    QLocalServer::removeServer(path);
    if (!m_server.listen(path))
        return Error{
            tr("Cannot take commands from rackctl at %1: %2.").arg(path, m_server.errorString())};
    return {};
}

bool CommandServer::isServingCall() const
{
    return std::ranges::any_of(
        m_calls, [](const Console *call) { return !call->hasExited() && !call->isEndless(); });
}

bool CommandServer::expectsCall() const
{
    return !std::ranges::all_of(m_greeted, &QDeadlineTimer::hasExpired);
}

void CommandServer::dismissSeats()
{
    qDeleteAll(m_server.findChildren<SeatConnection *>());
}

void CommandServer::serve(QLocalSocket *socket)
{
    auto *console = new Console(socket);
    // A caller that is silent for longer has stalled, and will drop its call itself.
    m_greeted[console] = QDeadlineTimer(wire::silenceLimit);
    connect(console, &QObject::destroyed, this, [this, console] {
        m_greeted.remove(console);
        m_calls.remove(console);
    });
    const auto send = [socket](const wire::Message &message) {
        // A caller that has stopped reading must not fill the holder's memory.
        if (socket->bytesToWrite() > wire::maxLineSize)
            socket->abort();
        else if (socket->state() == QLocalSocket::ConnectedState)
            socket->write(wire::encode(message));
    };
    connect(console, &Console::printed, socket,
            [send](Console::Stream stream, const QString &text) {
                send(wire::Output{stream, text});
            });
    connect(console, &Console::exited, socket, [send, socket](int status) {
        send(wire::Exit{status});
        socket->disconnectFromServer();
    });
    connect(socket, &QLocalSocket::disconnected, socket, &QObject::deleteLater);
    const auto greet = [send](bool hasTakenCall) {
        send(wire::Greeting{.protocolId = wire::seatProtocolId(), .hasTakenCall = hasTakenCall});
    };
    const auto take = [this, socket = QPointer(socket), console,
                       greet](const std::optional<wire::Message> &message) {
        if (!socket || socket->state() != QLocalSocket::ConnectedState)
            return;
        m_greeted.remove(console);
        const auto *attach = message ? std::get_if<wire::Attach>(&*message) : nullptr;
        if (const Call *call = message ? std::get_if<Call>(&*message) : nullptr) {
            socket->setReadBufferSize(1);
            m_calls << console;
            greet(true);
            m_handler(*call, *console);
        } else if (attach && attach->protocolId == wire::seatProtocolId()) {
            new SeatConnection(socket, m_createSession());
        } else {
            socket->abort();
        }
    };
    connect(socket, &QLocalSocket::readyRead, this, [this, socket, take] {
        if (!socket->canReadLine() && socket->bytesAvailable() <= wire::maxLineSize)
            return;
        disconnect(socket, &QLocalSocket::readyRead, this, nullptr);
        // Decoding a call that brings a large file would stall the rack's loop.
        if (const QByteArray line = socket->readLine(); line.size() > 100'000)
            m_decoding->run(std::bind_front(wire::decode, line), take);
        else
            take(wire::decode(line));
    });
    auto *pulse = new QTimer(socket);
    pulse->callOnTimeout(this, [this, console, greet] { greet(m_calls.contains(console)); });
    pulse->start(wire::greetingPause);
    greet(false);
}

} // namespace rackpanel
