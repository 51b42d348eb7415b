#pragma once

#include "core/remote/videohub/hub_server.h"
#include "tests/support/simulated_rack.h"

#include <QTcpSocket>

namespace rackpanel::test {

/// A simulated rack served as a Videohub on a free loopback port.
///
/// On the hub, "hall" has outputs 0-7 and inputs 0-9; "foyer" has outputs 8-13 and inputs 10-17.
struct Studio : SimulatedRack
{
    explicit Studio(const QByteArray &keys = {})
        : SimulatedRack(R"("videohub": {"listen": "127.0.0.1:0", )" + keys + '}')
    {
        server.start();
    }

    Result<> editHub(const std::function<void(VideohubConfig &)> &change) const
    {
        return edit(rack->document(), [&change](RackConfig &config) {
            change(config.videohub);
            return Result<>();
        });
    }

    HubServer server{*dispatcher};
};

/// 0 unless it is listening.
inline quint16 portOf(const Service &service)
{
    return static_cast<quint16>(service.state().port.value_or(0));
}

inline bool spinUntil(const std::function<bool()> &condition)
{
    return QTest::qWaitFor(condition, 20'000);
}

struct HubClient : QTcpSocket
{
    explicit HubClient(const Studio &studio, const char *from = "127.0.0.1")
    {
        bind(QHostAddress(from));
        connectToHost(QHostAddress::LocalHost, portOf(studio.server));
        prelude = readThrough("END PRELUDE:\n\n");
    }

    QByteArray readThrough(const QByteArray &end)
    {
        QByteArray bytes;
        spinUntil(
            [&] { return (bytes += readAll()).endsWith(end) || state() == UnconnectedState; });
        return bytes;
    }

    /// All that comes until the request has been answered, which a last query shows.
    QByteArray ask(const QByteArray &request = {})
    {
        write(request + "VIDEOHUB DEVICE:\n\n");
        const QByteArray bytes = readThrough("Serial ports: 0\n\n");
        return bytes.left(bytes.lastIndexOf("ACK\n\nVIDEOHUB DEVICE:"));
    }

    bool isDropped()
    {
        return spinUntil([this] { return state() == UnconnectedState; });
    }

    QByteArray prelude;
};

} // namespace rackpanel::test
