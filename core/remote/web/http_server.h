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
    /// By their names in lower case.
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
};

/// One request, until it has been answered or its client has gone. The server deletes it.
class HttpExchange : public QObject
{
    Q_OBJECT

public:
    virtual const HttpRequest &request() const = 0;
    /// Only the first answer counts.
    virtual void answer(const HttpAnswer &answer) = 0;
    /// Answers with a body that write() goes on with, until drop().
    virtual void stream(const HttpAnswer &start) = 0;
    virtual void write(const QByteArray &bytes) = 0;
    /// Ends the connection, and what is unsent with it.
    virtual void drop() = 0;
};

/// HTTP on the event loop, with the limits that keep one client from harming another.
class HttpServer : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype maxBodyBytes = 16 * 1024;
    /// Past it, the connection that has been idle longest makes room.
    static constexpr qsizetype maxConnections = 256;
    static constexpr qsizetype maxUnsentBytes = 1024 * 1024;
    /// For a whole request to arrive, and for a client to take what is sent.
    static constexpr std::chrono::seconds patience{10};

    /// An error is only the cause, such as "the port is in use".
    static Result<std::unique_ptr<HttpServer>> listen(const Endpoint &endpoint, StallWatch &stalls);

    virtual quint16 port() const = 0;
    virtual void dropOtherComputers() = 0;

signals:
    /// The server must not be destroyed from here.
    void request(rackpanel::HttpExchange *exchange);
    /// A client has passed a limit.
    void dropped(const QString &peer, const QString &reason);
};

} // namespace rackpanel
