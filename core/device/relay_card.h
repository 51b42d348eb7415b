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
    /// Relays that were on, and were then found off with no word of their going off, as after a
    /// power cut. One leaves the set when it goes on or is commanded.
    ChannelSet lostRelays() const { return m_lost; }
    /// Likewise, those that went off well before their timers had run out.
    ChannelSet lostTimers() const { return m_lostTimers; }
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
    /// Without a duration, each relay runs for its stored delay. A pulse has the card count the
    /// next whole second as a backstop, and ends with an off that is sent on time.
    void startTimer(ChannelSet relays, std::optional<std::chrono::milliseconds> duration,
                    const CommandOptions &options);
    /// Has those of the relays that are on go off within their `options.limits`, counted from now.
    /// It switches nothing on. The relays must share one limit.
    void applyLimit(ChannelSet relays, const CommandOptions &options);
    void storeDelay(ChannelSet relays, std::chrono::seconds delay, const CommandOptions &options);
    void storeButtonModes(const QMap<int, ButtonMode> &modes, const CommandOptions &options);
    /// Also switches every relay off.
    void factoryReset(const CommandOptions &options);

signals:
    /// A whole status has been taken in. It is news if the one before was known to be true.
    void relaysReported(bool isNews);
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
        /// It was found with a timer running, which an earlier program may have started long ago.
        bool isUnsure = false;
    };

    std::vector<std::unique_ptr<DeviceJob>> readJobs(Depth depth) override;
    void hear(QByteArrayView frame) override;
    Match answersHeartbeat(QByteArrayView frame) const override;
    void forget() override;
    Duration quietTime() const override;

    void runTimerJob(ChannelSet relays, const TimerTerms &terms, const CommandOptions &options);
    void endPulse(ChannelSet relays, std::chrono::milliseconds length,
                  const CommandOptions &options);
    void dropLost(ChannelSet relays);
    void hearStatus(const k8090::Status &status);
    void noteLosses(const k8090::Status &status);
    void noteOnTimes(const k8090::Status &status);
    void readNewTimers();
    void hearButtons(const k8090::Packet &packet);
    /// Takes an answer that only the query in flight can give a meaning to.
    void learn(const k8090::Packet &query, const k8090::Packet &answer);

    ChannelSet m_timed;
    ChannelSet m_buttonsDown;
    QMap<int, Duration> m_timerEnds;
    /// The running timers that were started from here.
    QMap<int, OwnTimer> m_ownTimers;
    QMap<int, Duration> m_offSince;
    /// On with no timer, at the last report. It outlasts an outage.
    ChannelSet m_steadyOn;
    ChannelSet m_lost;
    ChannelSet m_lostTimers;
    /// As they were when the card went offline.
    QMap<int, Duration> m_lastTimerEnds;
    QMap<int, OnTime> m_onTimes;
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
