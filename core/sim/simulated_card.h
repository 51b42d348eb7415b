#pragma once

#include "core/protocol/k8090_codec.h"
#include "core/sim/simulated_device.h"

#include <QMap>

namespace rackpanel {

/// A K8090 in its factory state, with the habits of real cards: silence when nothing changes,
/// commands lost when they come too close together, and the real meaning of command 44.
class SimulatedCard final : public SimulatedDevice
{
    Q_OBJECT

public:
    SimulatedCard(const Model &model, Clock &clock);

    ChannelSet relaysOn() const { return m_on; }
    ChannelSet runningTimers() const;
    std::chrono::seconds delay(int relay) const
    {
        return m_delays.value(relay, k8090::factoryDelay);
    }
    ButtonMode buttonMode(int button) const;
    int eepromWrites() const { return m_eepromWrites; }
    int lostCommands() const { return m_lostCommands; }
    bool jumperSet() const { return m_jumper; }

    /// Simulates the card's own buttons and jumper.
    void setButton(int button, bool down);
    void setJumper(bool set);
    /// A moment without power: every relay drops, and the card says nothing of it.
    void cutPower();

    void receive(QByteArrayView bytes, Duration arrival) override;

signals:
    /// Relays that a command, and not a button or a timer, has moved.
    void commanded(rackpanel::ChannelSet moved);

private:
    void execute(QByteArrayView packet, Duration arrival);
    void answerDelays(ChannelSet relays, bool remaining);
    void startTimers(ChannelSet relays, std::chrono::seconds duration);
    void setRelays(ChannelSet on);
    void expireTimers();
    void answer(int command, quint64 mask, quint64 param1, quint64 param2);

    Clock &m_clock;
    std::unique_ptr<Timer> m_timer;
    QByteArray m_input;
    Duration m_deafUntil = Duration::min();
    int m_packetsSent = 0;

    ChannelSet m_on;
    ChannelSet m_down;
    QMap<int, Duration> m_timerEnds;
    QMap<int, std::chrono::seconds> m_delays;
    ChannelSet m_momentary;
    ChannelSet m_toggling = k8090::allRelays;
    ChannelSet m_timed;
    bool m_jumper = false;
    int m_eepromWrites = 0;
    int m_lostCommands = 0;
};

} // namespace rackpanel
