#pragma once

#include "core/device/device_job.h"
#include "core/device/relay_card.h"

namespace rackpanel {

/// The building blocks of K8090 jobs. A step that is not answered ends the job, so its continuation
/// runs only on success.
class CardJob : public DeviceJob
{
public:
    /// Commands that come close together merge and are lost. The card needs 50 ms after one that it
    /// does not answer; the rest allows for USB latency.
    static constexpr Duration pause = 60ms;

    /// How long a timer or switch-off command waits for its answer before the card is queried. A
    /// lost timer can be resent only before it could have run out, and a lost switch-off lengthens
    /// a pulse.
    static constexpr Duration urgentWait = 250ms;

    explicit CardJob(RelayCard &card) : DeviceJob(card), m_card(card) {}

protected:
    using Next = std::function<void()>;

    RelayCard &card() const { return m_card; }
    ChannelSet relaysOn() const { return m_card.relaysOn(); }
    /// Whether every relay's state is confirmed, and Device::isSynchronised().
    bool knowsRelays() const;
    bool mayHearStrayTimes() const;

    void ask(const k8090::Packet &query, const Next &next);
    /// Stored and remaining times look alike, so a heartbeat goes first to flush late answers.
    void askTimes(ChannelSet relays, k8090::DelayKind kind, const Next &next);
    /// Sends a write to the EEPROM, which has no answer, and waits out the pause after it. What it
    /// sets is unknown until it is read back, since it may or may not have been stored.
    void store(const k8090::Packet &write, const Next &next);
    /// Records the timers that this job has started. An empty `length` means the stored delay.
    void noteTimers(ChannelSet relays, std::optional<std::chrono::milliseconds> length);
    /// Call before any frame that may switch these relays on, since its answer may be lost.
    void forgetOffTimes(ChannelSet relays);
    /// How much longer a relay that is on may stay on. Its timer must have been read.
    Duration timeAllowed(int relay, std::chrono::milliseconds limit) const;
    /// Makes the limits of these relays count from now.
    void resetOnTimes(ChannelSet relays);

private:
    RelayCard &m_card;
};

struct TimerTerms
{
    /// Empty for the stored delay.
    std::optional<std::chrono::milliseconds> length;
    /// See CommandOptions::limits.
    QMap<int, std::chrono::milliseconds> limits;
    /// Affects only relays that are on, and would otherwise stay on for longer than `length`.
    bool isNewLimit = false;
};

/// Depth::State reads the relays and timers. The other depths read only what they add to that.
std::unique_ptr<DeviceJob> cardReadJob(RelayCard &card, Device::Depth depth);
/// Toggles if `on` is empty.
std::unique_ptr<DeviceJob> switchJob(RelayCard &card, std::optional<bool> on, bool readsFirst);
std::unique_ptr<DeviceJob> timerJob(RelayCard &card, const TimerTerms &terms);
std::unique_ptr<DeviceJob> delayJob(RelayCard &card, ChannelSet relays, std::chrono::seconds delay);
std::unique_ptr<DeviceJob> buttonModesJob(RelayCard &card, const QMap<int, ButtonMode> &modes);
std::unique_ptr<DeviceJob> factoryResetJob(RelayCard &card);

} // namespace rackpanel
