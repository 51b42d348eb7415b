#include "core/device/card_jobs.h"

#include <bit>

namespace rackpanel {
namespace {

class CardReadJob final : public CardJob
{
public:
    CardReadJob(RelayCard &card, Device::Depth depth) : CardJob(card), m_depth(depth) {}

private:
    void begin() override
    {
        if (m_depth == Device::Depth::State)
            ping([this] { readTimers(); });
        else if (mayHearStrayTimes())
            askTimes(k8090::allRelays, k8090::DelayKind::Stored, [this] { readModes(); });
        else
            ask(k8090::Packet::delayQuery(k8090::allRelays, k8090::DelayKind::Stored),
                [this] { readModes(); });
    }

    void readTimers()
    {
        if (const ChannelSet running = card().runningTimers(); running.isEmpty())
            finish();
        else
            ask(k8090::Packet::delayQuery(running, k8090::DelayKind::Remaining),
                [this] { finish(); });
    }

    void readModes()
    {
        ask({k8090::Command::ButtonModes},
            [this] { m_depth == Device::Depth::Everything ? readIdentity() : finish(); });
    }

    void readIdentity()
    {
        ask({k8090::Command::Jumper},
            [this] { ask({k8090::Command::Firmware}, [this] { finish(); }); });
    }

    Device::Depth m_depth;
};

} // namespace

bool CardJob::knowsRelays() const
{
    return m_card.isSynchronised()
           && std::ranges::all_of(k8090::allRelays.numbers(), [this](int relay) {
                  return m_card.reading(relay).confirmed.has_value();
              });
}

bool CardJob::mayHearStrayTimes() const
{
    return m_card.m_askedTimes || !m_card.isSynchronised();
}

void CardJob::ask(const k8090::Packet &query, const Next &next)
{
    // A delay query is answered with one packet for each relay.
    const bool perRelay = query.command == k8090::Command::Delay;
    m_card.m_askedTimes |= perRelay;
    const auto match = [this, query, perRelay,
                        awaited = query.relays()](QByteArrayView frame) mutable {
        const k8090::Packet answer = *k8090::decode(frame);
        const bool forOneAsked =
            std::has_single_bit(answer.mask) && query.relays().containsAll(answer.relays());
        if (answer.command != query.command || (perRelay && !forOneAsked))
            return Match::No;
        m_card.learn(query, answer);
        awaited = awaited - answer.relays();
        return awaited.isEmpty() ? Match::Yes : Match::No;
    };
    send({.frame = k8090::encode(query),
          .match = match,
          .replyFrames = perRelay ? static_cast<int>(query.relays().numbers().size()) : 1,
          .attempts = attempts,
          .quiet = pause},
         [this, next](bool answered) {
             answered ? next()
                      : giveUp(RelayCard::tr(
                          "The card answers, but not every question. Check the cable."));
         });
}

void CardJob::askTimes(ChannelSet relays, k8090::DelayKind kind, const Next &next)
{
    ping([this, relays, kind, next] { ask(k8090::Packet::delayQuery(relays, kind), next); });
}

void CardJob::store(const k8090::Packet &write, const Next &next)
{
    const bool isReset = write.command == k8090::Command::FactoryReset;
    if (isReset || write.command == k8090::Command::SetDelay) {
        for (const int relay : (isReset ? k8090::allRelays : write.relays()).numbers())
            m_card.m_delays.remove(relay);
    }
    if (isReset || write.command == k8090::Command::SetButtonModes)
        m_card.m_modes.reset();
    emit m_card.changed();
    act(channels(),
        {.frame = k8090::encode(write),
         .quiet = isReset ? 2 * pause : pause,
         .answerOptional = true},
        [next](bool) { next(); });
}

void CardJob::noteTimers(ChannelSet relays, std::optional<std::chrono::milliseconds> length)
{
    for (const int relay : (relays & m_card.m_timed).numbers())
        m_card.m_ownTimers[relay] = {actedAt(), length};
}

Duration CardJob::timeAllowed(int relay, std::chrono::milliseconds limit) const
{
    const Duration at = now();
    const RelayCard::OnTime on = m_card.m_onTimes.value(relay, {at});
    const Duration allowed = on.since + limit - at;
    // A timer of unknown age was started within the limit, so it must not be lengthened.
    return on.isUnsure ? std::min<Duration>(allowed, m_card.remaining(relay).value_or(0s) - 1s)
                       : allowed;
}

void CardJob::resetOnTimes(ChannelSet relays)
{
    for (const int relay : relays.numbers())
        m_card.m_onTimes[relay] = {now()};
}

void CardJob::forgetOffTimes(ChannelSet relays)
{
    for (const int relay : relays.numbers())
        m_card.m_offSince.remove(relay);
}

std::unique_ptr<DeviceJob> cardReadJob(RelayCard &card, Device::Depth depth)
{
    return std::make_unique<CardReadJob>(card, depth);
}

} // namespace rackpanel
