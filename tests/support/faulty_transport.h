#pragma once

#include "core/sim/simulated_line.h"

#include <QRandomGenerator>

namespace rackpanel::test {

/// A bad cable in front of a simulated line. Like a real one, it keeps the order of bytes.
class FaultyTransport final : public Transport
{
public:
    FaultyTransport(SimulatedLine &line, Clock &clock, quint32 seed);

    /// The share of frames that are lost, late, doubled, corrupted or preceded by noise.
    void setFaultRate(double rate) { m_faultRate = rate; }
    void setEchoes(bool echoes) { m_echoes = echoes; }
    /// Makes the port itself vanish and return.
    void setPresent(bool present);

    void open() override;
    void close() override;
    void write(const QByteArray &bytes) override;

private:
    bool strikes() { return m_random.generateDouble() < m_faultRate; }
    void onDeviceBytes(const QByteArray &bytes);
    QByteArray spoil(QByteArray frame);
    void pass(const QByteArray &bytes);
    void release();

    SimulatedLine &m_line;
    QRandomGenerator m_random;
    std::unique_ptr<Timer> m_timer;
    QByteArray m_frame;
    QByteArray m_held;
    double m_faultRate = 0;
    bool m_echoes = false;
    bool m_present = true;
    bool m_open = false;
    bool m_holding = false;
};

} // namespace rackpanel::test
