#pragma once

#include "core/device/device.h"
#include "core/protocol/k8090_codec.h"

#include <QMap>

namespace rackpanel {

/// A K8090. A Reading's values are 1 for on and 0 for off. Whatever is not known is empty.
class RelayCard final : public Device
{
    Q_OBJECT

public:
    RelayCard(const Model &model, Line &line, QObject *parent = nullptr);

    ChannelSet runningTimers() const { return m_timed; }
    /// Counted down from the card's last report.
    std::optional<std::chrono::seconds> remaining(int relay) const;
    const QMap<int, Duration> &timerEnds() const { return m_timerEnds; }
    /// Of the running timers that were started from here with a time of their own.
    const QMap<int, std::chrono::seconds> &timerLengths() const { return m_timerLengths; }
    std::optional<std::chrono::seconds> delay(int relay) const;
    const QMap<int, std::chrono::seconds> &delays() const { return m_delays; }
    std::optional<ButtonMode> buttonMode(int button) const;
    ChannelSet buttonsDown() const { return m_buttonsDown; }
    std::optional<bool> jumperSet() const { return m_jumper; }
    const std::optional<QString> &firmware() const { return m_firmware; }

    void switchRelays(ChannelSet relays, bool on, const Order &order);
    void toggle(ChannelSet relays, const Order &order);
    /// Without a duration, each relay runs for its stored delay.
    void startTimer(ChannelSet relays, std::optional<std::chrono::seconds> duration,
                    const Order &order);
    void storeDelay(ChannelSet relays, std::chrono::seconds delay, const Order &order);
    void storeButtonModes(const QMap<int, ButtonMode> &modes, const Order &order);
    /// Also switches every relay off.
    void factoryReset(const Order &order);

signals:
    void buttonPressed(int button);
    void buttonReleased(int button);

private:
    friend class CardJob;

    std::vector<std::unique_ptr<DeviceJob>> readJobs(Depth depth) override;
    void hear(QByteArrayView frame) override;
    Match answersHeartbeat(QByteArrayView frame) const override;
    void forget() override;
    Duration quietTime() const override;

    void hearStatus(const k8090::Status &status);
    void readNewTimers();
    void hearButtons(const k8090::Packet &packet);
    /// Takes an answer that only the query in flight can give a meaning to.
    void learn(const k8090::Packet &query, const k8090::Packet &answer);

    ChannelSet m_timed;
    ChannelSet m_buttonsDown;
    QMap<int, Duration> m_timerEnds;
    QMap<int, std::chrono::seconds> m_timerLengths;
    QMap<int, Duration> m_lastPress;
    QMap<int, std::chrono::seconds> m_delays;
    std::optional<k8090::ButtonModes> m_modes;
    std::optional<bool> m_jumper;
    std::optional<QString> m_firmware;
    bool m_readingTimers = false;
    /// Until the first such query, no answer to one can be on its way.
    bool m_askedTimes = false;
};

} // namespace rackpanel
