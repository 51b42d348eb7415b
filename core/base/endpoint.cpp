#include "core/base/endpoint.h"

#include "core/base/text.h"

#include <QRegularExpression>
#include <QTcpServer>
#include <QUrl>

namespace rackpanel {

Result<Endpoint> Endpoint::parse(const QString &text, quint16 usualPort)
{
    const QString listen = withoutLeadingZeros(text.trimmed());
    const QUrl url("tcp://" + (parseWholeNumber(listen) ? "127.0.0.1:" + listen : listen),
                   QUrl::StrictMode);
    const QHostAddress address(url.host() == "localhost" ? "127.0.0.1" : url.host());
    if (address.isNull() || !url.path().isEmpty())
        return Error{Text::tr("\"%1\" is not an address to listen on. Write it like 127.0.0.1:%2.")
                         .arg(text, num(usualPort))};
    return Endpoint{address, static_cast<quint16>(url.port(usualPort))};
}

Result<> Endpoint::listenWith(QTcpServer &server) const
{
    if (server.listen(address, port))
        return {};
    return Error{server.serverError() == QAbstractSocket::AddressInUseError ? Text::tr(
                     "the port is in use. Stop the other program, or choose another port")
                                                                            : server.errorString()};
}

QString withoutLeadingZeros(const QString &address)
{
    static const QRegularExpression quad(
        R"((?<![\w.-])0*(\d+)\.0*(\d+)\.0*(\d+)\.0*(\d+)(?![\w.-]))");
    return QString(address).replace(quad, R"(\1.\2.\3.\4)");
}

QHostAddress plainAddress(const QHostAddress &address)
{
    bool isV4 = false;
    const quint32 v4 = address.toIPv4Address(&isV4);
    return isV4 ? QHostAddress(v4) : address;
}

} // namespace rackpanel
