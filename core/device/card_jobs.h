#pragma once

#include "core/device/device_job.h"
#include "core/device/relay_card.h"

namespace rackpanel {

/// The steps from which conversations with a K8090 are made. A step that is not answered ends the
/// job, so its continuation only sees success.
class CardJob : public DeviceJob
{
public:
    /// Commands that come close together merge and are lost. The card needs 50 ms after one that it
    /// does not answer; the rest allows for USB latency.
    static constexpr Duration pause = 60ms;

    /// How long a timer or an off waits for its answer before the card is asked what happened. A
    /// lost timer can be repeated only while it cannot have run out unseen, and a lost off
    /// stretches a pulse.
    static constexpr Duration urgentWait = 250ms;

    explicit CardJob(RelayCard &card) : DeviceJob(card), m_card(card) {}

protected:
    using Next = std::function<void()>;

    RelayCard &card() const { return m_card; }
    ChannelSet relaysOn() const { return m_card.relaysOn(); }
    /// Whether the state of every relay is confirmed, by more than old bytes.
    bool knowsRelays() const;
    bool mayHearStrayTimes() const;

    void ask(const k8090::Packet &query, const Next &next);
    /// Both kinds of answer look alike, so the heartbeat goes first and lets strays pass.
    void askTimes(ChannelSet relays, k8090::DelayKind kind, const Next &next);
    /// Sends a command that has no answer, and sits out the pause after it.
    void tell(const k8090::Packet &command, const Next &next, Duration quiet = pause);
    /// For the time in which a write may or may not have reached the EEPROM.
    void forgetDelays(ChannelSet relays);
    void forgetModes();
    /// Nothing for the stored delay.
    void noteTimers(ChannelSet relays, std::optional<std::chrono::milliseconds> length);
    /// For a frame that may switch them on, seen or not.
    void forgetOffTimes(ChannelSet relays);
    /// How much longer a relay that is on may stay on. Its timer must have been read.
    Duration timeAllowed(int relay, std::chrono::milliseconds limit) const;
    /// Their limits count from now.
    void resetOnTimes(ChannelSet relays);

private:
    RelayCard &m_card;
};

struct TimerTerms
{
    /// Nothing for the stored delay.
    std::optional<std::chrono::milliseconds> length;
    /// See CommandOptions::limits.
    QMap<int, std::chrono::milliseconds> limits;
    /// It is only for relays that are on, and would otherwise stay on for longer than `length`.
    bool isNewLimit = false;
};

/// With Depth::State, the relays and timers; otherwise the rest, down to that depth.
std::unique_ptr<DeviceJob> cardReadJob(RelayCard &card, Device::Depth depth);
/// Without `on`, a toggle.
std::unique_ptr<DeviceJob> switchJob(RelayCard &card, std::optional<bool> on, bool readsFirst);
std::unique_ptr<DeviceJob> timerJob(RelayCard &card, const TimerTerms &terms);
std::unique_ptr<DeviceJob> delayJob(RelayCard &card, ChannelSet relays, std::chrono::seconds delay);
std::unique_ptr<DeviceJob> buttonModesJob(RelayCard &card, const QMap<int, ButtonMode> &modes);
std::unique_ptr<DeviceJob> factoryResetJob(RelayCard &card);

} // namespace rackpanel
