#pragma once

#include "core/base/endpoint.h"
#include "core/base/stall_watch.h"

#include <QHash>

namespace rackpanel {

struct HttpRequest
{
    QByteArray method;
    QString path;
    QHash<QString, QString> query;
    /// Keyed by lower-case name.
    QHash<QByteArray, QByteArray> headers;
    QByteArray body;
    QString peer;
    /// When it began to arrive. See StallWatch::arrival().
    Duration askedAt{};
};

struct HttpAnswer
{
    int status = 200;
    QByteArray type;
    QByteArray body;
    QList<std::pair<QByteArray, QByteArray>> headers;
    /// Why the request was refused, for the activity log. It is not sent.
    QString refusal;
};

/// One request, until it has been answered or its client has gone. The server deletes it.
class HttpExchange : public QObject
{
    Q_OBJECT

public:
    virtual const HttpRequest &request() const = 0;
    /// Only the first answer counts.
    virtual void answer(const HttpAnswer &answer) = 0;
    /// Starts a streamed answer. write() appends to its body until drop().
    virtual void stream(const HttpAnswer &start) = 0;
    virtual void write(const QByteArray &bytes) = 0;
    /// Closes the connection, discarding any unsent data.
    virtual void drop() = 0;
};

/// An HTTP server on the Qt event loop, with limits so that no client can starve the others.
class HttpServer : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxBodyBytes = 16 * 1024;
    /// At this limit, a new connection replaces the one that has been idle longest.
    static constexpr qsizetype maxConnections = 256;
    static constexpr qsizetype maxUnsentBytes = 1024 * 1024;
    /// The time allowed for a whole request to arrive, and for a client to accept sent data.
    static constexpr std::chrono::seconds patience{10};

    /// An error text is a sentence fragment, such as "the port is in use".
    static Result<std::unique_ptr<HttpServer>> listen(const Endpoint &endpoint, StallWatch &stalls);

    virtual quint16 port() const = 0;
    virtual void dropOtherComputers() = 0;

signals:
    /// A slot must not destroy the server.
    void request(rackpanel::HttpExchange *exchange);
    /// A client was dropped for exceeding a limit.
    void dropped(const QString &peer, const QString &reason);
};

} // namespace rackpanel
