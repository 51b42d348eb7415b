#include "core/protocol/k8090_codec.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

namespace rackpanel {

QString keyword(ButtonMode mode)
{
    static const std::array<QString, 4> words{"momentary", "toggle", "timed", "disabled"};
    return words.at(static_cast<size_t>(mode));
}

std::optional<ButtonMode> parseButtonMode(const QString &word)
{
    for (const ButtonMode mode : allButtonModes) {
        if (sameName(word, keyword(mode)))
            return mode;
    }
    return std::nullopt;
}

namespace k8090 {
namespace {

constexpr int stx = 0x04;
constexpr int etx = 0x0F;
constexpr int packetSize = 7;

std::optional<Sender> senderOf(Command command)
{
    using enum Command;
    switch (command) {
    case On:
    case Off:
    case Toggle:
    case QueryRelays:
    case SetButtonModes:
    case StartTimer:
    case SetDelay:
    case FactoryReset:
        return Sender::Host;
    case ButtonEvent:
    case RelayStatus:
        return Sender::Device;
    case ButtonModes:
    case Delay:
    case Jumper:
    case Firmware:
        return Sender::Either;
    }
    return std::nullopt;
}

QString listed(quint8 bits)
{
    return bits == 0 ? Text::tr("none") : toText(ChannelSet::fromBits(bits));
}

QString meaning(const Packet &packet, bool fromHost)
{
    const QString mask = listed(packet.mask);
    const QString first = listed(packet.param1);
    const QString second = listed(packet.param2);
    const QString time = formatDuration(packet.time());
    using enum Command;
    switch (packet.command) {
    case On:
        return Text::tr("switch on relay %1").arg(mask);
    case Off:
        return Text::tr("switch off relay %1").arg(mask);
    case Toggle:
        return Text::tr("toggle relay %1").arg(mask);
    case QueryRelays:
        return Text::tr("relay status?");
    case SetButtonModes:
        return Text::tr("store modes: momentary %1; toggle %2; timed %3").arg(mask, first, second);
    case ButtonModes:
        return fromHost
                   ? Text::tr("button modes?")
                   : Text::tr("modes: momentary %1; toggle %2; timed %3").arg(mask, first, second);
    case StartTimer:
        return packet.time().count() == 0
                   ? Text::tr("start timer %1 for its stored delay").arg(mask)
                   : Text::tr("start timer %1 for %2").arg(mask, time);
    case SetDelay:
        return Text::tr("store a delay of %2 for relay %1").arg(mask, time);
    case Delay:
        if (!fromHost)
            return Text::tr("relay %1: %2").arg(mask, time);
        return packet.param1 == 0 ? Text::tr("stored delay of relay %1?").arg(mask)
                                  : Text::tr("time left on relay %1?").arg(mask);
    case ButtonEvent:
        return Text::tr("buttons down %1; pressed %2; released %3").arg(mask, first, second);
    case RelayStatus:
        return Text::tr("relays on %2; before %1; timers %3").arg(mask, first, second);
    case FactoryReset:
        return Text::tr("factory reset");
    case Jumper:
        if (fromHost)
            return Text::tr("jumper?");
        return packet.param1 != 0 ? Text::tr("jumper set") : Text::tr("jumper not set");
    case Firmware:
        return fromHost ? Text::tr("firmware?") : Text::tr("firmware %1").arg(packet.firmware());
    }
    return {};
}

class CardCodec final : public Codec
{
public:
    CardCodec()
        : Codec(
            {.protocol = Protocol::K8090, .baud = 19200, .frameSize = packetSize, .machines = 1})
    {
    }

    std::optional<Envelope> inspect(QByteArrayView frame) const override
    {
        const std::optional<Packet> packet = decode(frame);
        return packet ? std::optional(Envelope{1, *senderOf(packet->command)}) : std::nullopt;
    }

    QString describe(QByteArrayView frame, Sender sender) const override
    {
        const std::optional<Packet> packet = decode(frame);
        return packet ? meaning(*packet, sender == Sender::Host) : QString();
    }

    QByteArray heartbeat(int) const override { return encode({Command::QueryRelays}); }
};

} // namespace

Packet Packet::of(Command command, ChannelSet mask, ChannelSet param1, ChannelSet param2)
{
    return {command, static_cast<quint8>(mask.bits()), static_cast<quint8>(param1.bits()),
            static_cast<quint8>(param2.bits())};
}

Packet Packet::ofTime(Command command, ChannelSet relays, std::chrono::seconds time)
{
    return {command, static_cast<quint8>(relays.bits()), static_cast<quint8>(time.count() >> 8),
            static_cast<quint8>(time.count())};
}

Packet Packet::ofModes(Command command, const ButtonModes &modes)
{
    std::array<ChannelSet, allButtonModes.size()> byMode;
    int button = 0;
    for (const ButtonMode mode : modes)
        byMode.at(static_cast<size_t>(mode)).insert(++button);
    return of(command, byMode[0], byMode[1], byMode[2]);
}

Packet Packet::delayQuery(ChannelSet relays, DelayKind kind)
{
    return {Command::Delay, static_cast<quint8>(relays.bits()), static_cast<quint8>(kind)};
}

ButtonModes Packet::modes() const
{
    ButtonModes result{};
    unsigned bit = 1;
    for (ButtonMode &mode : result) {
        if ((mask & bit) != 0)
            mode = ButtonMode::Momentary;
        else if ((param1 & bit) != 0)
            mode = ButtonMode::Toggle;
        else
            mode = (param2 & bit) != 0 ? ButtonMode::Timed : ButtonMode::Disabled;
        bit <<= 1;
    }
    return result;
}

QString Packet::firmware() const
{
    return num(2000 + param1) + "-W" + num(param2).rightJustified(2, '0');
}

QByteArray encode(const Packet &packet)
{
    const int command = static_cast<int>(packet.command);
    // The manual's formula, read as arithmetic, is one too high.
    const int checksum = -(stx + command + packet.mask + packet.param1 + packet.param2);
    return bytesOf({stx, command, packet.mask, packet.param1, packet.param2, checksum, etx});
}

std::optional<Packet> decode(QByteArrayView frame)
{
    if (frame.size() != packetSize || frame.front() != stx)
        return std::nullopt;
    const auto field = [frame](int index) { return static_cast<quint8>(frame[index]); };
    const Packet packet{static_cast<Command>(field(1)), field(2), field(3), field(4)};
    if (!senderOf(packet.command) || QByteArrayView(encode(packet)) != frame)
        return std::nullopt;
    return packet;
}

const Codec &codec()
{
    static const CardCodec instance;
    return instance;
}

} // namespace k8090
} // namespace rackpanel
