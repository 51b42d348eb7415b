#include "tests/support/http_client.h"

#include "tests/support/program.h"

#include <QJsonDocument>
#include <QRegularExpression>
#include <QTcpServer>

namespace rackpanel::test {

QJsonObject HttpReply::json() const
{
    return QJsonDocument::fromJson(body).object();
}

HttpClient::HttpClient(quint16 port)
{
    connectToHost(QHostAddress::LocalHost, port);
    waitForConnected();
    setSocketOption(LowDelayOption, 1);
}

QByteArray HttpClient::request(const QByteArray &line, const QByteArray &key,
                               const QByteArray &body, const QByteArray &headers)
{
    QByteArray first = line;
    if (!first.contains(" /"))
        first.replace(" ", " /api/v1/");
    return first + " HTTP/1.1\r\nHost: rack\r\n"
           + (key.isEmpty() ? QByteArray() : "Authorization: Bearer " + key + "\r\n") + headers
           + "Content-Length: " + QByteArray::number(body.size()) + "\r\n\r\n" + body;
}

bool HttpClient::await(const std::function<bool()> &condition)
{
    bool holds = false;
    waitUntil([&] {
        m_unread += readAll();
        holds = condition();
        return holds || state() == UnconnectedState;
    });
    return holds;
}

HttpReply HttpClient::reply()
{
    static const QRegularExpression length(R"(\r\ncontent-length: *(\d+))",
                                           QRegularExpression::CaseInsensitiveOption);
    if (!await([this] { return m_unread.contains("\r\n\r\n"); }))
        return {};
    HttpReply reply{m_unread.mid(9, 3).toInt(), m_unread.left(m_unread.indexOf("\r\n\r\n") + 4)};
    const int size = length.match(reply.head).captured(1).toInt();
    await([&] { return m_unread.size() >= reply.head.size() + size; });
    reply.body = m_unread.mid(reply.head.size(), size);
    m_unread.remove(0, reply.head.size() + size);
    return reply;
}

HttpReply HttpClient::ask(const QByteArray &bytes)
{
    write(bytes);
    return reply();
}

QJsonObject HttpClient::next(const QByteArray &name, const QByteArray &text)
{
    const QByteArray start = "event: " + name + "\ndata: ";
    QJsonObject found;
    await([&] {
        for (qsizetype end = 0; (end = m_unread.indexOf("\r\n")) >= 0;) {
            const int size = m_unread.left(end).toInt(nullptr, 16);
            if (m_unread.size() < end + size + 4)
                break;
            m_events += m_unread.mid(end + 2, size);
            m_unread.remove(0, end + size + 4);
        }
        for (qsizetype end = 0; found.isEmpty() && (end = m_events.indexOf("\n\n")) >= 0;) {
            const QByteArray one = m_events.left(end);
            m_events.remove(0, end + 2);
            if (one.startsWith(start) && one.contains(text))
                found = QJsonDocument::fromJson(one.mid(start.size())).object();
        }
        return !found.isEmpty();
    });
    return found;
}

bool HttpClient::isDropped()
{
    return waitUntil([this] { return state() == UnconnectedState; });
}

quint16 freePort()
{
    QTcpServer probe;
    probe.listen(QHostAddress::LocalHost);
    return probe.serverPort();
}

} // namespace rackpanel::test
