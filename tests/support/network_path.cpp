#include "tests/support/network_path.h"

namespace rackpanel::test {

/// Whatever happens reaches the program through a timer of its own clock, as a socket's news does
/// through its event loop.
class NetworkPath::HostEnd final : public Transport
{
public:
    HostEnd(NetworkPath &path, Clock &clock)
        : m_path(path), m_latestActivity(clock.createTimer([this] { tell(); }))
    {
        connect(&path, &NetworkPath::spoke, this, [this](const QByteArray &bytes) {
            if (m_phase == Phase::Open) {
                m_input += bytes;
                m_latestActivity->start(0us);
            }
        });
        connect(&path, &NetworkPath::hungUp, this, [this] {
            if (m_phase == Phase::Open && !m_path.m_hung) {
                m_phase = Phase::HungUp;
                m_latestActivity->start(0us);
            }
        });
    }

    void open() override
    {
        close();
        m_phase = Phase::Connecting;
        m_latestActivity->start(100ms);
    }
    void close() override
    {
        m_phase = Phase::Closed;
        m_input.clear();
        m_latestActivity->stop();
    }
    void write(const QByteArray &bytes) override
    {
        emit m_path.written(bytes);
        if (m_phase != Phase::Open || (m_path.loses && m_path.loses(bytes)))
            return;
        m_path.m_toDevices << bytes;
        m_path.flow();
    }
    bool isNetwork() const override { return true; }
    bool hasUnsent() const override { return !m_path.m_toDevices.isEmpty(); }
    void discardUnsent() override
    {
        m_path.m_toDevices.clear();
        close();
    }

private:
    enum class Phase { Closed, Connecting, Open, HungUp };

    void tell()
    {
        if (m_phase == Phase::Open) {
            emit received(std::exchange(m_input, {}));
        } else if (m_phase == Phase::HungUp) {
            close();
            emit lost("The server closed the connection.", Loss::HungUp);
        } else if (m_path.m_hung) {
            close();
            emit lost("The server does not respond.");
        } else {
            m_phase = Phase::Open;
            m_input = m_path.oldBytes;
            m_latestActivity->start(1ms);
            emit opened();
        }
    }

    NetworkPath &m_path;
    std::unique_ptr<Timer> m_latestActivity;
    Phase m_phase = Phase::Closed;
    QByteArray m_input;
};

NetworkPath::NetworkPath(const LineFormat &format, Clock &clock) : hardware(format, clock)
{
    connect(&hardware, &Transport::received, this, [this](const QByteArray &bytes) {
        m_toHost += bytes;
        flow();
    });
}

std::unique_ptr<Transport> NetworkPath::connectHost(Clock &clock)
{
    return std::make_unique<HostEnd>(*this, clock);
}

void NetworkPath::setHung(bool hung)
{
    m_hung = hung;
    flow();
}

void NetworkPath::flow()
{
    if (m_hung)
        return;
    for (const QByteArray &frame : std::exchange(m_toDevices, {})) {
        emit delivered(frame);
        hardware.write(frame);
    }
    if (!m_toHost.isEmpty())
        emit spoke(std::exchange(m_toHost, {}));
}

} // namespace rackpanel::test
