#include "core/platform/library_socket.h"
#include "core/platform/socket_options.h"
#include "core/remote/web/http_server.h"

#include <QPointer>
#include <QSocketNotifier>
#include <QTcpServer>
#include <QTimer>

#include <cstring>
#include <microhttpd.h>

namespace rackpanel {
namespace {

class MhdServer;
class MhdExchange;

/// One client's socket.
struct MhdClient
{
    MhdServer &server;
    MHD_Connection *connection;
    QHostAddress address;
    qintptr socket = -1;
    std::unique_ptr<MhdExchange> exchange;
    /// Runs while we wait for a request. The library's own time-out starts anew with every byte.
    QTimer waiting{nullptr};
    bool isSuspended = false;
    bool isDropped = false;

    void suspend();
    void resume();
    void drop(const QString &reason = {});
};

class MhdExchange final : public HttpExchange
{
public:
    MhdExchange(MhdClient &client, Duration askedAt) : m_client(client)
    {
        m_request.peer = client.address.toString();
        m_request.askedAt = askedAt;
    }

    const HttpRequest &request() const override { return m_request; }
    void drop() override { m_client.drop(); }

    void answer(const HttpAnswer &answer) override
    {
        if (!m_answer)
            m_answer = answer;
        m_client.resume();
    }

    void stream(const HttpAnswer &start) override
    {
        m_isStream = true;
        m_unsent = start.body;
        answer(start);
    }

    void write(const QByteArray &bytes) override
    {
        if (m_unsent.size() > HttpServer::maxUnsentBytes)
            m_client.drop(HttpServer::tr("it left more than 1 MiB of events unread"));
        if (m_client.isDropped)
            return;
        m_unsent += bytes;
        m_client.resume();
    }

    /// Called by libmicrohttpd for the headers, each body chunk, the end, and after a resume.
    MHD_Result serve(const char *path, const char *method, const char *piece, size_t &size);

private:
    MHD_Result takeHead(const char *path, const char *method);
    MHD_Result send(const HttpAnswer &answer);

    static ssize_t readStream(void *self, uint64_t, char *buffer, size_t room)
    {
        auto &exchange = *static_cast<MhdExchange *>(self);
        if (exchange.m_client.isDropped)
            return MHD_CONTENT_READER_END_WITH_ERROR;
        const qsizetype count = std::min(exchange.m_unsent.size(), static_cast<qsizetype>(room));
        if (count == 0)
            exchange.m_client.suspend();
        std::memcpy(buffer, exchange.m_unsent.constData(), count);
        exchange.m_unsent.remove(0, count);
        return count;
    }

    MhdClient &m_client;
    HttpRequest m_request;
    std::optional<HttpAnswer> m_answer;
    QByteArray m_unsent;
    bool m_isStream = false;
    bool m_isHandedOver = false;
};

class MhdServer final : public HttpServer
{
public:
    MhdServer(MHD_socket socket, quint16 port, StallWatch &stalls) : m_stalls(stalls), m_port(port)
    {
        // Set the library's limit above ours, since at its limit it leaves new clients unanswered.
        m_daemon = MHD_start_daemon(
            static_cast<unsigned>(MHD_USE_EPOLL) | MHD_ALLOW_SUSPEND_RESUME, 0,
            &MhdServer::onAccept, this, &MhdServer::onAccess, nullptr, MHD_OPTION_LISTEN_SOCKET,
            socket, MHD_OPTION_CONNECTION_LIMIT, static_cast<unsigned>(2 * maxConnections),
            MHD_OPTION_CONNECTION_TIMEOUT, static_cast<unsigned>(patience.count()),
            MHD_OPTION_NOTIFY_CONNECTION, &MhdServer::onConnection, this,
            MHD_OPTION_URI_LOG_CALLBACK, &MhdServer::onRequestLine, this,
            MHD_OPTION_NOTIFY_COMPLETED, &MhdServer::onCompleted, nullptr, MHD_OPTION_END);
        if (!m_daemon)
            return;
        m_notifier.setSocket(MHD_get_daemon_info(m_daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd);
        m_notifier.setEnabled(true);
        connect(&m_notifier, &QSocketNotifier::activated, this, &MhdServer::run);
        m_timer.setSingleShot(true);
        m_timer.callOnTimeout(this, &MhdServer::run);
    }

    ~MhdServer() override
    {
        if (!m_daemon)
            return;
        disconnect();
        m_notifier.setEnabled(false);
        // Send the answers that are still queued.
        MHD_run(m_daemon);
        // libmicrohttpd must not be stopped while any connection is suspended.
        for (MhdClient *client : std::as_const(m_clients))
            client->drop();
        MHD_stop_daemon(m_daemon);
    }

    Q_DISABLE_COPY_MOVE(MhdServer)

    bool hasStarted() const { return m_daemon != nullptr; }
    quint16 port() const override { return m_port; }
    StallWatch &stalls() const { return m_stalls; }
    void handOver(MhdExchange *exchange) { m_arrived << exchange; }
    void runSoon() { m_timer.start(0); }

    void dropOtherComputers() override
    {
        for (MhdClient *client : std::as_const(m_clients)) {
            if (!client->address.isLoopback())
                client->drop();
        }
    }

private:
    void run()
    {
        MHD_run(m_daemon);
        if (MHD_UNSIGNED_LONG_LONG ms = 0; MHD_get_timeout(m_daemon, &ms) == MHD_YES)
            m_timer.start(static_cast<int>(std::min(ms, 60'000ULL)));
        // Emit outside MHD_run(), since a slot may call back into the library.
        for (const QPointer<MhdExchange> &exchange : std::exchange(m_arrived, {})) {
            if (exchange)
                emit request(exchange);
        }
    }

    static MhdClient &clientOf(MHD_Connection *connection)
    {
        return *static_cast<MhdClient *>(
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
                ->socket_context);
    }

    static MHD_Result onAccept(void *self, const sockaddr *address, socklen_t)
    {
        auto &server = *static_cast<MhdServer *>(self);
        if (std::ranges::count(server.m_clients, false, &MhdClient::isDropped) < maxConnections)
            return MHD_YES;
        // Evict the longest idle connection, or anyone could lock all others out by connecting.
        const auto wait = [](const MhdClient *client) {
            return client->waiting.isActive() ? client->waiting.remainingTime() : INT_MAX;
        };
        MhdClient *idlest = *std::ranges::min_element(server.m_clients, {}, wait);
        const QString reason = tr("%1 connections were open").arg(maxConnections);
        if (idlest->waiting.isActive()) {
            idlest->drop(reason);
            return MHD_YES;
        }
        emit server.dropped(plainAddress(QHostAddress(address)).toString(), reason);
        return MHD_NO;
    }

    static void onConnection(void *self, MHD_Connection *connection, void **context,
                             MHD_ConnectionNotificationCode code)
    {
        auto &server = *static_cast<MhdServer *>(self);
        if (code == MHD_CONNECTION_NOTIFY_CLOSED) {
            const std::unique_ptr<MhdClient> client(static_cast<MhdClient *>(*context));
            server.m_clients.removeOne(client.get());
            return;
        }
        const auto info = [connection](MHD_ConnectionInfoType type) {
            return MHD_get_connection_info(connection, type);
        };
        auto *client = new MhdClient{
            server, connection,
            plainAddress(QHostAddress(info(MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr)),
            info(MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd};
        giveUpAfter(client->socket, patience);
        client->waiting.setTimerType(Qt::PreciseTimer);
        client->waiting.callOnTimeout([client] { client->drop(); });
        client->waiting.start(patience);
        server.m_clients << client;
        *context = client;
    }

    static void *onRequestLine(void *self, const char *, MHD_Connection *connection)
    {
        MhdClient &client = clientOf(connection);
        client.exchange = std::make_unique<MhdExchange>(
            client, static_cast<MhdServer *>(self)->m_stalls.arrival());
        return nullptr;
    }

    static MHD_Result onAccess(void *, MHD_Connection *connection, const char *path,
                               const char *method, const char *, const char *piece, size_t *size,
                               void **)
    {
        MhdClient &client = clientOf(connection);
        return client.exchange && !client.isDropped
                   ? client.exchange->serve(path, method, piece, *size)
                   : MHD_NO;
    }

    static void onCompleted(void *, MHD_Connection *connection, void **, MHD_RequestTerminationCode)
    {
        MhdClient &client = clientOf(connection);
        client.exchange.reset();
        if (!client.isDropped)
            client.waiting.start(patience);
    }

    StallWatch &m_stalls;
    quint16 m_port;
    MHD_Daemon *m_daemon = nullptr;
    QSocketNotifier m_notifier{QSocketNotifier::Read};
    QTimer m_timer;
    QList<MhdClient *> m_clients;
    QList<QPointer<MhdExchange>> m_arrived;
};

void MhdClient::suspend()
{
    isSuspended = true;
    MHD_suspend_connection(connection);
}

void MhdClient::resume()
{
    if (!std::exchange(isSuspended, false))
        return;
    MHD_resume_connection(connection);
    server.runSoon();
}

void MhdClient::drop(const QString &reason)
{
    if (std::exchange(isDropped, true))
        return;
    waiting.stop();
    // libmicrohttpd has no call to close a connection, but it notices a socket shutdown.
    shutDownSocket(socket);
    resume();
    if (!reason.isEmpty())
        emit server.dropped(address.toString(), reason);
}

MHD_Result MhdExchange::serve(const char *path, const char *method, const char *piece, size_t &size)
{
    if (m_request.method.isEmpty())
        return takeHead(path, method);
    if (size > 0) {
        m_request.body.append(piece, static_cast<qsizetype>(std::exchange(size, 0)));
        // A chunked body has no stated length, and no answer can be sent in the middle of it.
        if (m_request.body.size() > HttpServer::maxBodyBytes)
            m_client.drop(HttpServer::tr("it sent a body of more than 16 KiB"));
        return m_client.isDropped ? MHD_NO : MHD_YES;
    }
    if (m_answer)
        return send(*m_answer);
    m_client.waiting.stop();
    m_client.suspend();
    if (!std::exchange(m_isHandedOver, true))
        m_client.server.handOver(this);
    return MHD_YES;
}

MHD_Result MhdExchange::takeHead(const char *path, const char *method)
{
    m_request.method = method;
    m_request.path = QString::fromUtf8(path);
    const auto take = [](void *request, MHD_ValueKind kind, const char *name, const char *value) {
        if (kind == MHD_HEADER_KIND)
            static_cast<HttpRequest *>(request)->headers[QByteArray(name).toLower()] = value;
        else
            static_cast<HttpRequest *>(request)->query[name] = value;
        return MHD_YES;
    };
    for (const MHD_ValueKind kind : {MHD_HEADER_KIND, MHD_GET_ARGUMENT_KIND})
        MHD_get_connection_values(m_client.connection, kind, take, &m_request);
    if (m_request.headers.value("content-length").toDouble() <= HttpServer::maxBodyBytes)
        return MHD_YES;
    return send({MHD_HTTP_CONTENT_TOO_LARGE, "application/json",
                 R"({"error": "A body may have 16 KiB at most."})"
                 "\n"});
}

MHD_Result MhdExchange::send(const HttpAnswer &answer)
{
    QByteArray body = answer.body;
    const std::unique_ptr<MHD_Response, decltype(&MHD_destroy_response)> response(
        m_isStream
            ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 16 * 1024, &readStream, this,
                                                nullptr)
            : MHD_create_response_from_buffer(body.size(), body.data(), MHD_RESPMEM_MUST_COPY),
        &MHD_destroy_response);
    if (!response)
        return MHD_NO;
    MHD_add_response_header(response.get(), "Content-Type", answer.type);
    for (const auto &[name, value] : answer.headers)
        MHD_add_response_header(response.get(), name, value);
    // Close after a slow answer: a request queued behind it in the socket would look new.
    if (m_isStream || m_client.server.stalls().ageOf(m_request.askedAt) > 1s)
        MHD_add_response_header(response.get(), "Connection", "close");
    return MHD_queue_response(m_client.connection, answer.status, response.get());
}

} // namespace

Result<std::unique_ptr<HttpServer>> HttpServer::listen(const Endpoint &endpoint, StallWatch &stalls)
{
    // Qt opens the socket, since the library would not say why it could not.
    QTcpServer opener;
    opener.setListenBacklogSize(maxConnections);
    if (const Result<> listening = endpoint.listenWith(opener); !listening)
        return listening.error();
    const auto socket = static_cast<MHD_socket>(duplicateSocket(opener.socketDescriptor()));
    auto server = socket == MHD_INVALID_SOCKET
                      ? nullptr
                      : std::make_unique<MhdServer>(socket, opener.serverPort(), stalls);
    if (!server || !server->hasStarted())
        return Error{qt_error_string()};
    return std::unique_ptr<HttpServer>(std::move(server));
}

} // namespace rackpanel
