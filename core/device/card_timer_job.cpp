#include "core/device/card_jobs.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

namespace rackpanel {
namespace {

class TimerJob final : public CardJob
{
public:
    TimerJob(RelayCard &card, TimerTerms terms) : CardJob(card), m_terms(std::move(terms)) {}

private:
    using Length = std::optional<std::chrono::milliseconds>;

    /// The timers that one frame starts.
    struct Start
    {
        ChannelSet relays;
        Length length;
    };

    void begin() override
    {
        ping([this] {
            if (const ChannelSet timed = limitedAndOn() & card().runningTimers(); timed.isEmpty())
                plan();
            else
                ask(k8090::Packet::delayQuery(timed, k8090::DelayKind::Remaining),
                    [this] { plan(); });
        });
    }

    ChannelSet limitedAndOn() const
    {
        const ChannelSet on = channels() & relaysOn();
        return on.where([this](int relay) { return m_terms.limits.contains(relay); });
    }

    void plan()
    {
        m_starts.clear();
        m_cutShort = {};
        ChannelSet asAsked = m_terms.isNewLimit ? ChannelSet() : channels() - limitedAndOn();
        for (const int relay : limitedAndOn().numbers()) {
            const std::chrono::milliseconds limit = m_terms.limits[relay];
            const std::optional<std::chrono::seconds> left = card().remaining(relay);
            const Duration allowed = timeAllowed(relay, limit);
            if (m_terms.isNewLimit) {
                if (!left || *left > limit)
                    asAsked.insert(relay);
            } else if (m_terms.length.value_or(limit) <= allowed) {
                asAsked.insert(relay);
            } else {
                m_cutShort.insert(relay);
                const auto rest = std::chrono::floor<std::chrono::seconds>(allowed);
                // A timer that ends about when the limit does is left to run.
                if (!left || *left < rest || *left > std::max(rest, 0s) + 2s)
                    m_starts.append({{relay}, std::max(rest, 1s)});
            }
        }
        // These go last, since a pulse can be switched off only after this job has ended.
        m_starts.append({asAsked, m_terms.length});
        transmit();
    }

    void replan() override { transmit(); }

    ChannelSet relays() const { return m_starts.first().relays & channels(); }

    /// The time that the card is to count. Empty for the stored delay.
    std::optional<std::chrono::seconds> cardTime() const
    {
        const Length length = m_starts.first().length;
        return length ? std::optional(std::chrono::ceil<std::chrono::seconds>(*length))
                      : std::nullopt;
    }

    void transmit()
    {
        if (m_terms.isNewLimit && !m_starts.isEmpty())
            m_starts.first().relays = relays() & relaysOn();
        while (!m_starts.isEmpty() && relays().isEmpty())
            m_starts.removeFirst();
        if (m_starts.isEmpty()) {
            finish({Outcome::Kind::Confirmed, caution()});
            return;
        }
        m_sentAt = now();
        forgetOffTimes(relays());
        m_wereRunning = card().runningTimers() & relays();
        const ChannelSet wereOff = relays() - relaysOn();
        const auto match = [this, wereOff](QByteArrayView frame) {
            const k8090::Packet packet = *k8090::decode(frame);
            if (packet.command != k8090::Command::RelayStatus)
                return Match::No;
            const k8090::Status status(packet);
            m_sawMovement |= !(status.moved() & relays()).isEmpty();
            const bool shown = !(status.moved() & wereOff).isEmpty()
                               && (status.on & status.timed).containsAll(relays());
            return shown ? Match::Yes : Match::No;
        };
        act(relays(),
            {.frame = k8090::encode(k8090::Packet::ofTime(k8090::Command::StartTimer, relays(),
                                                          cardTime().value_or(0s))),
             .match = match,
             .quiet = pause,
             .answerOptional = wereOff.isEmpty(),
             .longestWait = urgentWait},
            [this](bool answered) {
                ++m_sent;
                if (answered && m_wereRunning.isEmpty())
                    succeed();
                else
                    ping([this] { judge(); });
            });
    }

    void judge()
    {
        const ChannelSet running = card().runningTimers() & relays();
        if (running == relays() && m_wereRunning.isEmpty()) {
            succeed();
        } else if (running == relays()) {
            // Only the remaining time shows whether a running timer was restarted.
            const Next readLeft = [this] {
                askTimes(m_wereRunning, k8090::DelayKind::Remaining, [this] { judgeRestart(); });
            };
            if (cardTime())
                readLeft();
            else
                askTimes(m_wereRunning, k8090::DelayKind::Stored, readLeft);
        } else {
            // Retry only if the timer cannot have run and ended unnoticed.
            retryOrFail(running == m_wereRunning && !m_sawMovement
                        && now() - m_sentAt < cardTime().value_or(1s) - 500ms);
        }
    }

    void judgeRestart()
    {
        const Duration slack = now() - m_sentAt + 1s;
        const auto restarted = [this, slack](int relay) {
            const std::optional<std::chrono::seconds> left = card().remaining(relay);
            const std::chrono::seconds wanted =
                cardTime().value_or(card().delay(relay).value_or(0s));
            return left && *left <= wanted && *left >= wanted - slack;
        };
        if (std::ranges::all_of(m_wereRunning.numbers(), restarted))
            succeed();
        else
            retryOrFail(card().runningTimers().containsAll(relays()));
    }

    void succeed()
    {
        noteTimers(relays(), m_starts.first().length);
        if (m_terms.isNewLimit)
            resetOnTimes(relays());
        m_starts.removeFirst();
        m_sent = 0;
        m_sawMovement = false;
        transmit();
    }

    void retryOrFail(bool provenLost)
    {
        if (provenLost && m_sent < attempts)
            transmit();
        else
            finishAsRefused(RelayCard::tr("The card did not confirm the timer. Look at the relay "
                                          "before starting it again."));
    }

    QString caution() const
    {
        QStringList sentences;
        for (const int relay : (m_cutShort & channels()).numbers())
            sentences << RelayCard::tr("Relay %1 was on already, and its limit counts from when it "
                                       "went on, so it goes off within %2.")
                             .arg(num(relay), formatDuration(card().remaining(relay).value_or(1s)));
        return sentences.join(' ');
    }

    TimerTerms m_terms;
    /// The first is under way.
    QList<Start> m_starts;
    /// Relays whose limit allows less than was asked.
    ChannelSet m_cutShort;
    ChannelSet m_wereRunning;
    bool m_sawMovement = false;
    Duration m_sentAt{};
    int m_sent = 0;
};

} // namespace

std::unique_ptr<DeviceJob> timerJob(RelayCard &card, const TimerTerms &terms)
{
    return std::make_unique<TimerJob>(card, terms);
}

} // namespace rackpanel
