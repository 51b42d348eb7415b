#pragma once

#include "core/link/transport.h"
#include "core/sim/simulated_device.h"

#include <deque>

namespace rackpanel {

/// A cable with simulated machines on it, which carries bytes both ways at the protocol's speed.
/// As a Transport it is the host's end of that cable.
class SimulatedLine final : public Transport
{
    Q_OBJECT

public:
    SimulatedLine(const LineFormat &format, Clock &clock);

    const LineFormat &format() const { return m_format; }
    /// Keeps a machine that is there already if it can adopt() the model, and replaces any other.
    SimulatedDevice &add(const Model &model, int machine);
    void remove(int machine);
    /// Null if there is no such machine.
    SimulatedDevice *device(int machine) const;
    QList<SimulatedDevice *> devices() const;

    void open() override { emit opened(); }
    void close() override {}
    void write(const QByteArray &bytes) override;

signals:
    /// What the host wrote, as it reaches the machines.
    void heard(const QByteArray &bytes);

private:
    struct InTransit
    {
        Duration end;
        QByteArray bytes;
    };

    void onSpoke(const QByteArray &bytes, qsizetype piece);
    void deliver();
    void schedule();

    LineFormat m_format;
    Clock &m_clock;
    std::unique_ptr<Timer> m_timer;
    std::map<int, std::unique_ptr<SimulatedDevice>> m_devices;
    std::deque<InTransit> m_toDevices;
    std::deque<InTransit> m_toHost;
    /// While a machine answers: when the question arrived, so that timer latency does not add up.
    std::optional<Duration> m_answeringSince;
};

} // namespace rackpanel
