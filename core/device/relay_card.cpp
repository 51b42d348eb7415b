#include "core/device/relay_card.h"

#include "core/device/card_jobs.h"

namespace rackpanel {
namespace {

/// A second press with no release between is a doubled frame, unless it comes later than this.
constexpr Duration doubledPressTime = 500ms;
/// The card counts in whole seconds, so a timer may end this much before we expect it to.
constexpr std::chrono::seconds timerSlack{2};

} // namespace

RelayCard::RelayCard(const Model &model, Line &line, QObject *parent)
    : Device(model, 1, line, parent)
{
}

ChannelSet RelayCard::relaysOn() const
{
    return k8090::allRelays.where([this](int relay) { return reading(relay).confirmed == 1; });
}

std::optional<Duration> RelayCard::offSince(int relay) const
{
    return m_offSince.contains(relay) && isSynchronised() && reading(relay).confirmed == 0
               ? std::optional(m_offSince[relay])
               : std::nullopt;
}

std::optional<Duration> RelayCard::onSince(int relay) const
{
    return m_onTimes.contains(relay) && reading(relay).confirmed == 1
               ? std::optional(m_onTimes[relay].since)
               : std::nullopt;
}

std::optional<std::chrono::milliseconds> RelayCard::timerLength(int relay) const
{
    if (const std::optional<std::chrono::milliseconds> own = m_ownTimers.value(relay).length)
        return own;
    return m_timed.contains(relay) && delay(relay) > 0s ? delay(relay) : std::nullopt;
}

std::optional<std::chrono::seconds> RelayCard::remaining(int relay) const
{
    if (!m_timerEnds.contains(relay))
        return std::nullopt;
    return std::chrono::ceil<std::chrono::seconds>(
        std::max(m_timerEnds[relay] - line().clock().now(), 0us));
}

std::optional<std::chrono::seconds> RelayCard::delay(int relay) const
{
    return m_delays.contains(relay) ? std::optional(m_delays[relay]) : std::nullopt;
}

std::optional<ButtonMode> RelayCard::buttonMode(int button) const
{
    return m_modes ? std::optional(m_modes->at(static_cast<size_t>(button - 1))) : std::nullopt;
}

void RelayCard::switchRelays(ChannelSet relays, bool on, const CommandOptions &options)
{
    if (!on)
        dropLost(relays);
    if (checkArguments(hasChannels(relays), options))
        command(switchJob(*this, on, options.readsFirst), {relays, on ? 1 : 0}, options);
}

void RelayCard::dropLost(ChannelSet relays)
{
    m_steadyOn = m_steadyOn - relays;
    m_lost = m_lost - relays;
    m_lostTimers = m_lostTimers - relays;
}

void RelayCard::toggle(ChannelSet relays, const CommandOptions &options)
{
    if (checkArguments(hasChannels(relays), options))
        command(switchJob(*this, std::nullopt, true), {relays, std::nullopt}, options);
}

void RelayCard::startTimer(ChannelSet relays, std::optional<std::chrono::milliseconds> duration,
                           const CommandOptions &options)
{
    const bool fits =
        !duration || (*duration >= k8090::shortestPulse && *duration <= k8090::maxDelay);
    if (checkArguments(hasChannels(relays) && fits, options))
        runTimerJob(relays, {.length = duration, .limits = options.limits}, options);
}

void RelayCard::applyLimit(ChannelSet relays, const CommandOptions &options)
{
    if (!checkArguments(hasChannels(relays) && options.limits.contains(relays.numbers().first()),
                        options))
        return;
    const std::chrono::milliseconds limit = options.limits[relays.numbers().first()];
    runTimerJob(relays, {.length = limit, .limits = options.limits, .isNewLimit = true}, options);
}

void RelayCard::runTimerJob(ChannelSet relays, const TimerTerms &terms,
                            const CommandOptions &options)
{
    CommandOptions start = options;
    if (terms.length && k8090::isPulse(*terms.length)) {
        start.done = [this, relays, length = *terms.length, options,
                      askedAt = line().clock().now()](const Outcome &outcome) {
            // A limit may have left a relay with the timer that it had.
            const ChannelSet pulsing = relays.where([&](int relay) {
                const OwnTimer own = m_ownTimers.value(relay);
                return own.length == length && own.start >= askedAt;
            });
            if (outcome.confirmed() && !pulsing.isEmpty())
                endPulse(pulsing, length, options);
            else if (options.done)
                options.done(outcome);
        };
    }
    command(timerJob(*this, terms),
            {.channels = relays, .value = 1, .isShown = !terms.isNewLimit, .startsTimer = true},
            start);
}

void RelayCard::endPulse(ChannelSet relays, std::chrono::milliseconds length,
                         const CommandOptions &options)
{
    Duration start{};
    for (const int relay : relays.numbers())
        start = std::max(start, m_ownTimers.value(relay).start);
    // Neither a lock nor a stall stops this command, since the card's timer would switch the relay
    // off a moment later. But it skips a relay whose timer no longer belongs to this pulse.
    const auto check = [this, start, length](const SendCheck &next) {
        const bool isOver =
            line().clock().now() > start + std::chrono::ceil<std::chrono::seconds>(length) + 1s;
        SendDecision decision;
        for (const int relay : next.channels.numbers()) {
            if (isOver || !m_ownTimers.contains(relay) || m_ownTimers[relay].start != start
                || startingTimers().contains(relay))
                decision.withheld.insert(relay);
        }
        if (decision.withheld == next.channels)
            decision.end = Outcome{};
        return decision;
    };
    const auto done = [done = options.done](Outcome outcome) {
        if (!outcome.confirmed())
            outcome.text = tr("The relay went on, and is left to the card's timer, which ends the "
                              "pulse within a second. %1")
                               .arg(outcome.text);
        if (done)
            done(outcome);
    };
    if (options.pulseBegan)
        options.pulseBegan();
    command(switchJob(*this, false, false), {.channels = relays, .value = 0, .isShown = false},
            {.done = done,
             .by = options.by,
             .operation = options.operation,
             .overtakes = true,
             .notBefore = [due = start + length] { return due; },
             .check = check});
    reconsider();
}

void RelayCard::storeDelay(ChannelSet relays, std::chrono::seconds delay,
                           const CommandOptions &options)
{
    if (checkArguments(hasChannels(relays) && delay >= 0s && delay <= k8090::maxDelay, options))
        command(delayJob(*this, relays, delay), {}, options);
}

void RelayCard::storeButtonModes(const QMap<int, ButtonMode> &modes, const CommandOptions &options)
{
    const auto isButton = [](int button) { return k8090::allRelays.contains(button); };
    if (checkArguments(std::ranges::all_of(modes.keys(), isButton), options))
        command(buttonModesJob(*this, modes), {}, options);
}

void RelayCard::factoryReset(const CommandOptions &options)
{
    dropLost(k8090::allRelays);
    command(factoryResetJob(*this), {k8090::allRelays, 0}, options);
}

std::vector<std::unique_ptr<DeviceJob>> RelayCard::readJobs(Depth depth, Occasion)
{
    std::vector<std::unique_ptr<DeviceJob>> jobs;
    jobs.push_back(cardReadJob(*this, Depth::State));
    if (depth != Depth::State)
        jobs.push_back(cardReadJob(*this, depth));
    return jobs;
}

Exchange RelayCard::heartbeat()
{
    const auto match = [](QByteArrayView frame) {
        const k8090::Packet packet = *k8090::decode(frame);
        if (packet.command != k8090::Command::RelayStatus)
            return Match::No;
        return k8090::Status(packet).moved().isEmpty() ? Match::Yes : Match::Fallback;
    };
    return {.frame = model().codec->heartbeat(machine()), .match = match, .quiet = CardJob::pause};
}

void RelayCard::hear(QByteArrayView frame)
{
    const k8090::Packet packet = *k8090::decode(frame);
    if (packet.command == k8090::Command::RelayStatus)
        hearStatus(k8090::Status(packet));
    else if (packet.command == k8090::Command::ButtonEvent)
        hearButtons(packet);
}

void RelayCard::hearStatus(const k8090::Status &status)
{
    const ChannelSet wasTimed = std::exchange(m_timed, status.timed & status.on);
    noteLosses(status);
    noteOnTimes(status);
    const qsizetype ownTimers = m_ownTimers.size();
    for (const int relay : k8090::allRelays.numbers()) {
        const bool on = status.on.contains(relay);
        const bool ranOut = !on && wasTimed.contains(relay) && !m_buttonsDown.contains(relay)
                            && remaining(relay).value_or(0s) <= timerSlack;
        if (!m_timed.contains(relay)) {
            m_timerEnds.remove(relay);
            m_ownTimers.remove(relay);
        }
        if (on)
            m_offSince.remove(relay);
        else if (!offSince(relay) || status.previous.contains(relay))
            m_offSince[relay] = line().clock().now();
        report({.number = relay,
                .to = on ? 1 : 0,
                .wasTimed = wasTimed.contains(relay),
                .timed = m_timed.contains(relay),
                .cause = ranOut ? Movement::Cause::Timer : Movement::Cause::FrontPanel});
    }
    if (m_timed != wasTimed)
        emit changed();
    emit relaysReported(isRead() && isSynchronised());
    // The waiting end of a pulse is dropped if its timer has stopped.
    if (m_ownTimers.size() != ownTimers)
        reconsider();
    if (!(m_timed - wasTimed).isEmpty())
        readNewTimers();
}

void RelayCard::noteLosses(const k8090::Status &status)
{
    const ChannelSet explained = status.moved() | commanded();
    const ChannelSet wereOn = std::exchange(m_steadyOn, status.on - status.timed);
    m_lost = (m_lost | (wereOn - explained)) - status.on;

    QMap<int, Duration> ends = std::exchange(m_lastTimerEnds, {});
    ends.insert(m_timerEnds);
    for (const auto &[relay, end] : ends.asKeyValueRange()) {
        if (!explained.contains(relay) && end - line().clock().now() > timerSlack)
            m_lostTimers.insert(relay);
    }
    m_lostTimers = m_lostTimers - status.on;
}

void RelayCard::noteOnTimes(const k8090::Status &status)
{
    m_onTimes.removeIf([&status](const auto &each) { return !status.on.contains(each.key()); });
    for (const int relay : status.on.numbers()) {
        const bool wentOn = isSynchronised() && status.moved().contains(relay);
        if (wentOn || !m_onTimes.contains(relay))
            m_onTimes[relay] = {.since = line().clock().now(),
                                .isUnsure = !wentOn && status.timed.contains(relay)
                                            && !commanded().contains(relay)};
    }
}

void RelayCard::readNewTimers()
{
    if (!isMonitoring() || std::exchange(m_readingTimers, true))
        return;
    query(cardReadJob(*this, Depth::State), Priority::Read, [this](const Outcome &outcome) {
        m_readingTimers = false;
        // Another timer may have started while the query was under way.
        if (outcome.confirmed() && m_timerEnds.size() < m_timed.numbers().size())
            readNewTimers();
    });
}

void RelayCard::hearButtons(const k8090::Packet &packet)
{
    const ChannelSet wasDown = std::exchange(m_buttonsDown, packet.relays());
    const Duration now = line().clock().now();
    emit changed();
    for (const int button : ChannelSet::fromBits(packet.param1).numbers()) {
        if (wasDown.contains(button) && now - m_lastPress.value(button) < doubledPressTime)
            continue;
        m_lastPress[button] = now;
        emit buttonPressed(button);
    }
    for (const int button : (ChannelSet::fromBits(packet.param2) & wasDown).numbers())
        emit buttonReleased(button);
}

void RelayCard::learn(const k8090::Packet &query, const k8090::Packet &answer)
{
    using enum k8090::Command;
    if (answer.command == Delay) {
        for (const int relay : answer.relays().numbers()) {
            if (query.param1 == static_cast<quint8>(k8090::DelayKind::Stored))
                m_delays[relay] = answer.time();
            else if (m_timed.contains(relay)) // an idle timer's remaining time is garbage
                m_timerEnds[relay] = line().clock().now() + answer.time();
        }
    } else if (answer.command == ButtonModes) {
        m_modes = answer.modes();
    } else if (answer.command == Jumper) {
        m_jumper = answer.param1 != 0;
    } else if (answer.command == Firmware) {
        m_firmware = answer.firmware();
    }
    emit changed();
}

void RelayCard::forget()
{
    for (const int relay : std::exchange(m_timed, {}).numbers())
        m_onTimes.remove(relay);
    m_buttonsDown = {};
    m_lastTimerEnds.insert(std::exchange(m_timerEnds, {}));
    m_ownTimers.clear();
    m_offSince.clear();
    m_delays.clear();
    m_modes.reset();
    m_jumper.reset();
    m_firmware.reset();
}

} // namespace rackpanel
