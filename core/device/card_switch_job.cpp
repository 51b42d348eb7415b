#include "core/device/card_jobs.h"

namespace rackpanel {
namespace {

class SwitchJob final : public CardJob
{
public:
    SwitchJob(RelayCard &card, std::optional<bool> on, bool readsFirst)
        : CardJob(card), m_on(on), m_readsFirst(readsFirst)
    {
    }

private:
    void begin() override
    {
        if (m_on && knowsRelays() && !m_readsFirst)
            plan();
        else
            ping([this] { plan(); });
    }

    /// The command goes out even if it seems to change nothing: what the card last said may be old.
    void plan()
    {
        using enum k8090::Command;
        m_target = m_on ? (*m_on ? channels() : ChannelSet{}) : channels() - relaysOn();
        transmit(m_on ? (*m_on ? On : Off) : Toggle, channels());
    }

    void replan() override
    {
        if (hasActed())
            proceed();
        else
            plan();
    }

    ChannelSet wrong() const { return (relaysOn() ^ m_target) & (channels() - m_reached); }

    /// A toggle that was lost is finished with "on" and "off", which cannot act twice.
    void proceed()
    {
        const ChannelSet toSwitchOff = wrong() - m_target;
        if (wrong().isEmpty())
            succeed();
        else if (const ChannelSet contested = wrong() & m_movedAway; !contested.isEmpty())
            finishAsRefused(RelayCard::tr("Something else moved relay %1 at the same moment. Look "
                                          "at it before trying again.")
                                .arg(toText(contested)));
        else if (m_sent > attempts)
            finishAsRefused(RelayCard::tr("The card answers, but did not switch relay %1. Check "
                                          "its 12 V supply.")
                                .arg(toText(wrong())));
        else if (toSwitchOff.isEmpty())
            transmit(k8090::Command::On, wrong());
        else
            transmit(k8090::Command::Off, toSwitchOff);
    }

    void transmit(k8090::Command command, ChannelSet relays)
    {
        const ChannelSet expected = wrong() & relays;
        if (command != k8090::Command::Off)
            forgetOffTimes(relays);
        const auto match = [this, relays, expected](QByteArrayView frame) {
            const k8090::Packet packet = *k8090::decode(frame);
            if (packet.command != k8090::Command::RelayStatus)
                return Match::No;
            // A relay that has reached its target is done, even if a button moves it again.
            const k8090::Status status(packet);
            const ChannelSet astray = status.on ^ m_target;
            m_reached = m_reached | (status.moved() & (relays - astray));
            m_movedAway = m_movedAway | (status.moved() & astray);
            if (expected.isEmpty() || !m_reached.containsAll(expected | (relays & astray)))
                return Match::No;
            return (status.moved() & relays).isEmpty() ? Match::Perhaps : Match::Yes;
        };
        // A command that changes nothing gets no answer. Then a fresh reading confirms it.
        act(relays,
            {.frame = k8090::encode(k8090::Packet::of(command, relays)),
             .match = match,
             .quiet = pause,
             .answerOptional = expected.isEmpty(),
             .longestWait = command == k8090::Command::Off ? urgentWait : Duration::max()},
            [this](bool answered) {
                ++m_sent;
                if (answered)
                    proceed();
                else
                    ping([this] { proceed(); });
            });
    }

    void succeed()
    {
        // "On" leaves a timer running, and bouncing the relay to stop it would cut the power.
        const ChannelSet timed = card().runningTimers() & m_target & channels();
        finish({Outcome::Kind::Confirmed,
                timed.isEmpty() ? QString()
                                : RelayCard::tr("The timer of relay %1 still runs and will switch "
                                                "it off. Only switching off stops a timer.")
                                      .arg(toText(timed))});
    }

    std::optional<bool> m_on;
    bool m_readsFirst;
    ChannelSet m_target; ///< the relays that should end on
    ChannelSet m_reached;
    /// Relays seen leaving the target. The command may have worked, so a retry could act twice.
    ChannelSet m_movedAway;
    int m_sent = 0;
};

} // namespace

std::unique_ptr<DeviceJob> switchJob(RelayCard &card, std::optional<bool> on, bool readsFirst)
{
    return std::make_unique<SwitchJob>(card, on, readsFirst);
}

} // namespace rackpanel
