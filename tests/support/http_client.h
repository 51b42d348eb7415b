#pragma once

#include <QJsonObject>
#include <QTcpSocket>

namespace rackpanel::test {

struct HttpReply
{
    /// 0 if the connection ended first.
    int status = 0;
    QByteArray head;
    QByteArray body;

    QJsonObject json() const;
    /// The status and body, as in "200 {...}".
    QString text() const { return QString::number(status) + ' ' + body.trimmed(); }
};

/// One connection on loopback, which sends literal bytes.
class HttpClient : public QTcpSocket
{
public:
    explicit HttpClient(quint16 port);

    /// `line` is for example "POST relay". Each of `headers` ends with "\r\n".
    static QByteArray request(const QByteArray &line, const QByteArray &key,
                              const QByteArray &body = {}, const QByteArray &headers = {});

    /// Waits for the next answer, or for the head of a stream.
    HttpReply reply();
    HttpReply ask(const QByteArray &bytes);
    /// Waits for the next event of that name in which `text` occurs. Empty if none comes.
    QJsonObject next(const QByteArray &name, const QByteArray &text = {});
    bool isDropped();

private:
    bool await(const std::function<bool()> &condition);

    QByteArray m_unread;
    QByteArray m_events;
};

/// A port on loopback that nothing listens on just now.
quint16 freePort();

} // namespace rackpanel::test
