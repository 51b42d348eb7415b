#include "core/device/relay_card.h"

#include "core/device/card_jobs.h"

namespace rackpanel {
namespace {

/// A second press with no release between is a doubled frame, unless it comes later than this.
constexpr Duration doubledPressTime = 500ms;

} // namespace

RelayCard::RelayCard(const Model &model, Line &line, QObject *parent)
    : Device(model, 1, line, parent)
{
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

void RelayCard::switchRelays(ChannelSet relays, bool on, const Order &order)
{
    if (admits(hasChannels(relays), order))
        command(switchJob(*this, on), {relays, on ? 1 : 0}, order);
}

void RelayCard::toggle(ChannelSet relays, const Order &order)
{
    if (admits(hasChannels(relays), order))
        command(switchJob(*this, std::nullopt), {relays, std::nullopt}, order);
}

void RelayCard::startTimer(ChannelSet relays, std::optional<std::chrono::seconds> duration,
                           const Order &order)
{
    // To the card, zero means the stored delay.
    const bool fits = !duration || (*duration > 0s && *duration <= k8090::maxDelay);
    if (admits(hasChannels(relays) && fits, order))
        command(timerJob(*this, duration), {relays, 1}, order);
}

void RelayCard::storeDelay(ChannelSet relays, std::chrono::seconds delay, const Order &order)
{
    if (admits(hasChannels(relays) && delay >= 0s && delay <= k8090::maxDelay, order))
        command(delayJob(*this, relays, delay), {}, order);
}

void RelayCard::storeButtonModes(const QMap<int, ButtonMode> &modes, const Order &order)
{
    const auto isButton = [](int button) { return k8090::allRelays.contains(button); };
    if (admits(std::ranges::all_of(modes.keys(), isButton), order))
        command(buttonModesJob(*this, modes), {}, order);
}

void RelayCard::factoryReset(const Order &order)
{
    command(factoryResetJob(*this), {k8090::allRelays, 0}, order);
}

std::vector<std::unique_ptr<DeviceJob>> RelayCard::readJobs(Depth depth)
{
    std::vector<std::unique_ptr<DeviceJob>> jobs;
    jobs.push_back(cardReadJob(*this, Depth::State));
    if (depth != Depth::State)
        jobs.push_back(cardReadJob(*this, depth));
    return jobs;
}

Duration RelayCard::quietTime() const
{
    return CardJob::pause;
}

Match RelayCard::answersHeartbeat(QByteArrayView frame) const
{
    const k8090::Packet packet = *k8090::decode(frame);
    if (packet.command != k8090::Command::RelayStatus)
        return Match::No;
    return k8090::Status(packet).moved().isEmpty() ? Match::Yes : Match::LastResort;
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
    for (const int relay : k8090::allRelays.numbers()) {
        const bool on = status.on.contains(relay);
        const bool ranOut = !on && wasTimed.contains(relay) && !m_buttonsDown.contains(relay)
                            && remaining(relay).value_or(0s) <= 2s;
        if (!m_timed.contains(relay)) {
            m_timerEnds.remove(relay);
            m_timerLengths.remove(relay);
        }
        report({.number = relay,
                .to = on ? 1 : 0,
                .wasTimed = wasTimed.contains(relay),
                .timed = m_timed.contains(relay),
                .cause = ranOut ? Movement::Cause::Timer : Movement::Cause::FrontPanel});
    }
    if (m_timed != wasTimed)
        emit changed();
    if (!(m_timed - wasTimed).isEmpty())
        readNewTimers();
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
    m_timed = {};
    m_buttonsDown = {};
    m_timerEnds.clear();
    m_timerLengths.clear();
    m_delays.clear();
    m_modes.reset();
    m_jumper.reset();
    m_firmware.reset();
}

} // namespace rackpanel
