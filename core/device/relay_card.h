#pragma once

#include "core/device/device.h"
#include "core/protocol/k8090_codec.h"

#include <QMap>

namespace rackpanel {

struct TimerTerms;

/// A K8090. A Reading's values are 1 for on and 0 for off. Whatever is not known is empty.
class RelayCard final : public Device
{
    Q_OBJECT

public:
    RelayCard(const Model &model, Line &line, QObject *parent = nullptr);

    /// Those that are confirmed to be on.
    ChannelSet relaysOn() const;
    /// Since when the relay is known to have been off without a break. It may have been for longer.
    std::optional<Duration> offSince(int relay) const;
    /// Relays that were on and were then found off, with no report of the change, as after a power
    /// cut. A relay leaves the set when it goes on or is commanded off.
    ChannelSet lostRelays() const { return m_lost; }
    /// Like lostRelays(), for relays that went off well before their timers were due to end.
    ChannelSet lostTimers() const { return m_lostTimers; }
    /// They no longer count as lost.
    void dropLost(ChannelSet relays);
    /// Since when the relay is known to have been on. It may have been for longer.
    std::optional<Duration> onSince(int relay) const;
    ChannelSet runningTimers() const { return m_timed; }
    /// Counted down from the card's last report.
    std::optional<std::chrono::seconds> remaining(int relay) const;
    const QMap<int, Duration> &timerEnds() const { return m_timerEnds; }
    /// What a running timer was started with, or else the stored delay.
    std::optional<std::chrono::milliseconds> timerLength(int relay) const;
    std::optional<std::chrono::seconds> delay(int relay) const;
    const QMap<int, std::chrono::seconds> &delays() const { return m_delays; }
    std::optional<ButtonMode> buttonMode(int button) const;
    ChannelSet buttonsDown() const { return m_buttonsDown; }
    std::optional<bool> jumperSet() const { return m_jumper; }
    const std::optional<QString> &firmware() const { return m_firmware; }

    void switchRelays(ChannelSet relays, bool on, const CommandOptions &options);
    void toggle(ChannelSet relays, const CommandOptions &options);
    /// Without a duration, each relay runs for its stored delay. For a pulse, the card's timer is
    /// rounded up to whole seconds as a backstop, and the host switches the relay off on time.
    void startTimer(ChannelSet relays, std::optional<std::chrono::milliseconds> duration,
                    const CommandOptions &options);
    /// Starts a timer on those of `relays` that are on, so that they go off within
    /// `options.limits`, counted from now. Switches nothing on. The relays must share one limit.
    void applyLimit(ChannelSet relays, const CommandOptions &options);
    void storeDelay(ChannelSet relays, std::chrono::seconds delay, const CommandOptions &options);
    void storeButtonModes(const QMap<int, ButtonMode> &modes, const CommandOptions &options);
    /// Also switches every relay off.
    void factoryReset(const CommandOptions &options);

signals:
    /// A status packet has been processed. `isLiveChange` if the state before it was known to be
    /// current.
    void relaysReported(bool isLiveChange);
    void buttonPressed(int button);
    void buttonReleased(int button);

private:
    friend class CardJob;

    struct OwnTimer
    {
        Duration start{};
        std::optional<std::chrono::milliseconds> length;
    };

    struct OnTime
    {
        Duration since{};
        /// The relay was found with a timer running, which another program may have started.
        bool isUnsure = false;
    };

    std::vector<std::unique_ptr<DeviceJob>> readJobs(Depth depth, Occasion occasion) override;
    void hear(QByteArrayView frame) override;
    Exchange heartbeat() override;
    void forget() override;

    void runTimerJob(ChannelSet relays, const TimerTerms &terms, const CommandOptions &options);
    void endPulse(ChannelSet relays, std::chrono::milliseconds length,
                  const CommandOptions &options);
    void hearStatus(const k8090::Status &status);
    void noteLosses(const k8090::Status &status);
    void noteOnTimes(const k8090::Status &status);
    void readNewTimers();
    void hearButtons(const k8090::Packet &packet);
    /// Records an answer that can only be interpreted together with its query.
    void learn(const k8090::Packet &query, const k8090::Packet &answer);

    ChannelSet m_timed;
    ChannelSet m_buttonsDown;
    QMap<int, Duration> m_timerEnds;
    /// The running timers that this object started.
    QMap<int, OwnTimer> m_ownTimers;
    QMap<int, Duration> m_offSince;
    /// Relays that were on without a timer at the last report. Kept while the card is offline.
    ChannelSet m_steadyOn;
    ChannelSet m_lost;
    ChannelSet m_lostTimers;
    /// m_timerEnds as it was when the card went offline.
    QMap<int, Duration> m_lastTimerEnds;
    QMap<int, OnTime> m_onTimes;
    QMap<int, Duration> m_lastPress;
    QMap<int, std::chrono::seconds> m_delays;
    std::optional<k8090::ButtonModes> m_modes;
    std::optional<bool> m_jumper;
    std::optional<QString> m_firmware;
    bool m_readingTimers = false;
    /// Whether a Delay query was ever sent. Until then, no late answer to one can arrive.
    bool m_askedTimes = false;
};

} // namespace rackpanel
