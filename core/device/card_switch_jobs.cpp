#include "core/device/card_jobs.h"

#include "core/text.h"

namespace rackpanel {
namespace {

class SwitchJob final : public CardJob
{
public:
    SwitchJob(RelayCard &card, ChannelSet relays, std::optional<bool> on)
        : CardJob(card), m_relays(relays), m_on(on)
    {
    }

private:
    void begin() override
    {
        // A command that changes nothing gets no answer, so it is sent only if it will change
        // something; otherwise a fresh reading is the confirmation.
        if (m_on && knowsRelays()
            && !(m_relays & (*m_on ? k8090::allRelays - relaysOn() : relaysOn())).isEmpty())
            plan();
        else
            ping([this] { plan(); });
    }

    void plan()
    {
        m_target = m_on ? (*m_on ? m_relays : ChannelSet{}) : m_relays - relaysOn();
        if (m_on)
            proceed();
        else
            transmit(k8090::Command::Toggle, m_relays);
    }

    ChannelSet wrong() const { return (relaysOn() ^ m_target) & (m_relays - m_reached); }

    /// A toggle that was lost is finished with "on" and "off", which cannot act twice.
    void proceed()
    {
        const ChannelSet toSwitchOff = wrong() - m_target;
        if (wrong().isEmpty())
            succeed();
        else if (const ChannelSet contested = wrong() & m_movedAway; !contested.isEmpty())
            finish(
                {Outcome::Kind::Refused, RelayCard::tr("Something else moved relay %1 at the same "
                                                       "moment. Look at it before trying again.")
                                             .arg(toText(contested))});
        else if (m_sent > attempts)
            finish({Outcome::Kind::Refused,
                    RelayCard::tr(
                        "The card answers, but did not switch relay %1. Check its 12 V supply.")
                        .arg(toText(wrong()))});
        else if (m_on)
            transmit(*m_on ? k8090::Command::On : k8090::Command::Off, m_relays - m_reached);
        else
            toSwitchOff.isEmpty() ? transmit(k8090::Command::On, wrong())
                                  : transmit(k8090::Command::Off, toSwitchOff);
    }

    void transmit(k8090::Command command, ChannelSet relays)
    {
        ++m_sent;
        const auto match = [this, relays](QByteArrayView frame) {
            const k8090::Packet packet = *k8090::decode(frame);
            if (packet.command != k8090::Command::RelayStatus)
                return Match::No;
            // A relay seen where it should be is done, even if a button moves it again at once.
            const k8090::Status status(packet);
            m_reached = m_reached | (relays - (status.on ^ m_target));
            m_movedAway = m_movedAway | (status.moved() & (status.on ^ m_target));
            if (!m_reached.containsAll(relays))
                return Match::No;
            return (status.moved() & relays).isEmpty() ? Match::Perhaps : Match::Yes;
        };
        send({.frame = k8090::encode(k8090::Packet::of(command, relays)),
              .match = match,
              .quiet = pause},
             [this](bool answered) { answered ? proceed() : ping([this] { proceed(); }); });
    }

    void succeed()
    {
        // "On" leaves a timer running, and bouncing the relay to stop it would cut the power.
        const ChannelSet timed = card().runningTimers() & m_target;
        finish({Outcome::Kind::Confirmed,
                timed.isEmpty() ? QString()
                                : RelayCard::tr("The timer of relay %1 still runs and will switch "
                                                "it off. Only switching off stops a timer.")
                                      .arg(toText(timed))});
    }

    ChannelSet m_relays;
    std::optional<bool> m_on;
    ChannelSet m_target; ///< those of m_relays that should end on
    ChannelSet m_reached;
    /// Seen leaving the target: the command may have worked, so repeating it could act twice.
    ChannelSet m_movedAway;
    int m_sent = 0;
};

class TimerJob final : public CardJob
{
public:
    TimerJob(RelayCard &card, ChannelSet relays, std::optional<std::chrono::seconds> duration)
        : CardJob(card), m_relays(relays), m_duration(duration)
    {
    }

private:
    void begin() override
    {
        ping([this] { transmit(); });
    }

    void transmit()
    {
        ++m_sent;
        m_sentAt = now();
        m_wereRunning = card().runningTimers() & m_relays;
        const ChannelSet wereOff = m_relays - relaysOn();
        const auto match = [this, wereOff](QByteArrayView frame) {
            const k8090::Packet packet = *k8090::decode(frame);
            if (packet.command != k8090::Command::RelayStatus)
                return Match::No;
            const k8090::Status status(packet);
            m_sawMovement |= !(status.moved() & m_relays).isEmpty();
            const bool shown = !(status.moved() & wereOff).isEmpty()
                               && (status.on & status.timed).containsAll(m_relays);
            return shown ? Match::Yes : Match::No;
        };
        send({.frame = k8090::encode(k8090::Packet::ofTime(k8090::Command::StartTimer, m_relays,
                                                           m_duration.value_or(0s))),
              .match = match,
              .quiet = pause,
              .answerOptional = wereOff.isEmpty()},
             [this](bool answered) {
                 if (answered && m_wereRunning.isEmpty())
                     finish();
                 else
                     ping([this] { judge(); });
             });
    }

    void judge()
    {
        const ChannelSet running = card().runningTimers() & m_relays;
        if (running == m_relays && m_wereRunning.isEmpty()) {
            finish();
        } else if (running == m_relays) {
            // A restart shows in nothing but the time left.
            const Next readLeft = [this] {
                askTimes(m_wereRunning, k8090::DelayKind::Remaining, [this] { judgeRestart(); });
            };
            m_duration ? readLeft() : askTimes(m_wereRunning, k8090::DelayKind::Stored, readLeft);
        } else {
            // Repeat it only if it cannot have run and ended unseen.
            retryOrFail(running == m_wereRunning && !m_sawMovement
                        && now() - m_sentAt < m_duration.value_or(1s) - 500ms);
        }
    }

    void judgeRestart()
    {
        const Duration slack = now() - m_sentAt + 1s;
        const auto restarted = [this, slack](int relay) {
            const std::optional<std::chrono::seconds> left = card().remaining(relay);
            const std::chrono::seconds wanted =
                m_duration.value_or(card().delay(relay).value_or(0s));
            return left && *left <= wanted && *left >= wanted - slack;
        };
        if (std::ranges::all_of(m_wereRunning.numbers(), restarted))
            finish();
        else
            retryOrFail(card().runningTimers().containsAll(m_relays));
    }

    void retryOrFail(bool provenLost)
    {
        if (provenLost && m_sent < attempts)
            transmit();
        else
            finish(
                {Outcome::Kind::Refused, RelayCard::tr("The card did not confirm the timer. Look "
                                                       "at the relay before starting it again.")});
    }

    Duration now() const { return card().line().clock().now(); }

    ChannelSet m_relays;
    std::optional<std::chrono::seconds> m_duration;
    ChannelSet m_wereRunning;
    bool m_sawMovement = false;
    Duration m_sentAt{};
    int m_sent = 0;
};

} // namespace

std::unique_ptr<DeviceJob> switchJob(RelayCard &card, ChannelSet relays, std::optional<bool> on)
{
    return std::make_unique<SwitchJob>(card, relays, on);
}

std::unique_ptr<DeviceJob> timerJob(RelayCard &card, ChannelSet relays,
                                    std::optional<std::chrono::seconds> duration)
{
    return std::make_unique<TimerJob>(card, relays, duration);
}

} // namespace rackpanel
