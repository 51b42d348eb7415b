#pragma once

#include "core/sim/simulated_line.h"

namespace rackpanel::test {

/// A network and a serial server in front of simulated machines, at their worst. While the network
/// is down, bytes wait in it, and they are delivered when it returns, even if the connection has
/// been closed or its program has ended. Only discarding them stops that.
class NetworkPath : public QObject
{
    Q_OBJECT

public:
    NetworkPath(const LineFormat &format, Clock &clock);

    /// The host's end, for a program that runs on `clock`.
    std::unique_ptr<Transport> connectHost(Clock &clock);
    void setHung(bool hung);
    /// The server closes the connection, as after its idle time-out.
    void hangUp() { emit hungUp(); }

    SimulatedLine hardware;
    /// Bytes that the server sends at the start of each connection.
    QByteArray oldBytes;
    /// Frames for which this returns true are lost.
    std::function<bool(const QByteArray &)> loses;

signals:
    void written(const QByteArray &frame);
    void delivered(const QByteArray &frame);
    void spoke(const QByteArray &bytes);
    void hungUp();

private:
    class HostEnd;

    void flow();

    QByteArrayList m_toDevices;
    QByteArray m_toHost;
    bool m_hung = false;
};

} // namespace rackpanel::test
