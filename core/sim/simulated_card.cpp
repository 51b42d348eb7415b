#include "core/sim/simulated_card.h"

#include <numeric>

namespace rackpanel {
namespace {

constexpr qsizetype cardPacketSize = 7;
/// How long commands are ignored: a little under the 20, 50 and 100 ms that are known to be safe.
constexpr Duration deafAfterDelay = 12ms;
constexpr Duration deafAfterSilence = 40ms;
constexpr Duration deafAfterReset = 90ms;
/// A real card reports timers that end almost together in one packet. The span is our guess.
constexpr Duration timerGrain = 100ms;

bool isCardPacket(QByteArrayView bytes)
{
    const auto sum = static_cast<quint8>(std::accumulate(bytes.begin(), bytes.end() - 1, 0));
    return bytes.front() == 0x04 && bytes.back() == 0x0F && sum == 0;
}

} // namespace

SimulatedCard::SimulatedCard(const Model &model, Clock &clock)
    : SimulatedDevice(model, 1),
      m_clock(clock),
      m_timer(clock.createTimer([this] { expireTimers(); }))
{
}

ChannelSet SimulatedCard::runningTimers() const
{
    return k8090::allRelays.where([this](int relay) { return m_timerEnds.contains(relay); });
}

ButtonMode SimulatedCard::buttonMode(int button) const
{
    if (m_momentary.contains(button))
        return ButtonMode::Momentary;
    if (m_toggling.contains(button))
        return ButtonMode::Toggle;
    return m_timed.contains(button) ? ButtonMode::Timed : ButtonMode::Disabled;
}

void SimulatedCard::receive(QByteArrayView bytes, Duration arrival)
{
    m_input += bytes.toByteArray();
    QList<QByteArray> packets;
    while (m_input.size() >= cardPacketSize) {
        const bool found = isCardPacket(QByteArrayView(m_input).first(cardPacketSize));
        if (found)
            packets << m_input.left(cardPacketSize);
        m_input.remove(0, found ? cardPacketSize : 1);
    }
    if (packets.size() == 1 && arrival >= m_deafUntil)
        execute(packets.first(), arrival);
    else
        m_lostCommands += static_cast<int>(packets.size());
}

void SimulatedCard::execute(QByteArrayView packet, Duration arrival)
{
    const auto field = [packet](int index) {
        return ChannelSet::fromBits(static_cast<quint8>(packet[index]));
    };
    const int command = byteAt(packet, 1);
    const ChannelSet mask = field(2);
    const std::chrono::seconds time(byteAt(packet, 3) * 256 + byteAt(packet, 4));
    const ChannelSet before = m_on;
    m_packetsSent = 0;

    switch (command) {
    case 0x11:
        setRelays(m_on | mask);
        break;
    case 0x12:
        setRelays(m_on - mask);
        break;
    case 0x14:
        setRelays(m_on ^ mask);
        break;
    case 0x18:
        answer(0x51, m_on.bits(), m_on.bits(), runningTimers().bits());
        break;
    case 0x21:
        m_momentary = mask;
        m_toggling = field(3) - m_momentary;
        m_timed = field(4) - m_momentary - m_toggling;
        ++m_eepromWrites;
        break;
    case 0x22:
        answer(0x22, m_momentary.bits(), m_toggling.bits(), m_timed.bits());
        break;
    case 0x41:
        startTimers(mask, time);
        break;
    case 0x42:
        for (const int relay : mask.numbers())
            m_delays[relay] = time;
        ++m_eepromWrites;
        break;
    case 0x44:
        answerDelays(mask, field(3).contains(1));
        break;
    case 0x66:
        m_delays.clear();
        m_momentary = m_timed = {};
        m_toggling = k8090::allRelays;
        ++m_eepromWrites;
        setRelays({});
        break;
    case 0x70:
        answer(0x70, 0, m_jumper ? 1 : 0, 0);
        break;
    case 0x71:
        answer(0x71, 0, 16, 6);
        break;
    default:
        break;
    }

    if (command == 0x66)
        m_deafUntil = arrival + deafAfterReset;
    else if (m_packetsSent > 0)
        m_deafUntil = arrival + model().format().wireTime(m_packetsSent * cardPacketSize);
    else
        m_deafUntil = arrival + (command == 0x42 ? deafAfterDelay : deafAfterSilence);
    if (m_on != before)
        emit commanded(m_on ^ before);
    if (command == 0x21 || command == 0x42 || command == 0x66)
        emit changed();
}

void SimulatedCard::answerDelays(ChannelSet relays, bool remaining)
{
    for (const int relay : relays.numbers()) {
        std::chrono::seconds time = delay(relay);
        if (remaining) {
            constexpr std::chrono::seconds garbage(0xBE0F);
            time = m_timerEnds.contains(relay) ? std::chrono::ceil<std::chrono::seconds>(
                       std::max(m_timerEnds[relay] - m_clock.now(), 0us))
                                               : garbage;
        }
        const auto count = static_cast<quint32>(time.count());
        answer(0x44, ChannelSet{relay}.bits(), count >> 8, count & 0xFF);
    }
}

void SimulatedCard::startTimers(ChannelSet relays, std::chrono::seconds duration)
{
    for (const int relay : relays.numbers())
        m_timerEnds[relay] = m_clock.now() + (duration == 0s ? delay(relay) : duration);
    setRelays(m_on | relays);
}

void SimulatedCard::setRelays(ChannelSet on)
{
    // Only switching off stops a timer; "on" leaves it running.
    m_timerEnds.removeIf([on](const auto &timer) { return !on.contains(timer.key()); });
    if (m_timerEnds.isEmpty()) {
        m_timer->stop();
    } else {
        const Duration first = *std::min_element(m_timerEnds.cbegin(), m_timerEnds.cend());
        Duration due = first;
        for (const Duration end : std::as_const(m_timerEnds))
            due = end <= first + timerGrain ? std::max(due, end) : due;
        m_timer->start(std::max(due - m_clock.now(), 0us));
    }

    if (const ChannelSet before = std::exchange(m_on, on); before != on) {
        answer(0x51, before.bits(), on.bits(), runningTimers().bits());
        emit changed();
    }
}

void SimulatedCard::expireTimers()
{
    const auto hasEnded = [this](int relay) { return m_timerEnds[relay] <= m_clock.now(); };
    setRelays(m_on - runningTimers().where(hasEnded));
}

void SimulatedCard::setButton(int button, bool down)
{
    const ChannelSet one{button};
    if (m_down.contains(button) == down)
        return;
    m_down = m_down ^ one;
    answer(0x50, m_down.bits(), down ? one.bits() : 0, down ? 0 : one.bits());

    const ButtonMode mode = m_jumper ? ButtonMode::Disabled : buttonMode(button);
    if (mode == ButtonMode::Momentary)
        setRelays(down ? m_on | one : m_on - one);
    else if (mode == ButtonMode::Toggle && down)
        setRelays(m_on ^ one);
    else if (mode == ButtonMode::Timed && down)
        m_timerEnds.contains(button) ? setRelays(m_on - one) : startTimers(one, 0s);
}

void SimulatedCard::setJumper(bool set)
{
    if (std::exchange(m_jumper, set) != set)
        emit changed();
}

void SimulatedCard::cutPower()
{
    m_on = {};
    setRelays({});
    emit changed();
}

void SimulatedCard::answer(int command, quint64 mask, quint64 param1, quint64 param2)
{
    QByteArray packet = bytesOf({0x04, command, static_cast<int>(mask), static_cast<int>(param1),
                                 static_cast<int>(param2)});
    packet += bytesOf({-std::accumulate(packet.cbegin(), packet.cend(), 0), 0x0F});
    ++m_packetsSent;
    say(packet);
}

} // namespace rackpanel
