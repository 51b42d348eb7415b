#pragma once

#include "core/protocol/channel_set.h"
#include "core/protocol/codec.h"

#include <array>

namespace rackpanel {

enum class ButtonMode { Momentary, Toggle, Timed, Disabled };
inline constexpr std::array allButtonModes{ButtonMode::Momentary, ButtonMode::Toggle,
                                           ButtonMode::Timed, ButtonMode::Disabled};

/// The word that files and the command line use.
QString keyword(ButtonMode mode);
std::optional<ButtonMode> parseButtonMode(const QString &word);

namespace k8090 {

inline constexpr int relayCount = 8;
inline constexpr ChannelSet allRelays = ChannelSet::upTo(relayCount);
inline constexpr std::chrono::seconds maxDelay{65535};
inline constexpr std::chrono::milliseconds shortestPulse{100};
inline constexpr std::chrono::seconds factoryDelay{5};
inline constexpr quint16 usbVendor = 0x10CF;
inline constexpr quint16 usbProduct = 0x8090;

/// The card counts whole seconds, so for any other time the host must switch the relay off.
constexpr bool isPulse(std::chrono::milliseconds time)
{
    return time.count() % 1000 != 0;
}

enum class Command : quint8 {
    On = 0x11,
    Off = 0x12,
    Toggle = 0x14,
    QueryRelays = 0x18,
    SetButtonModes = 0x21,
    ButtonModes = 0x22,
    StartTimer = 0x41,
    SetDelay = 0x42,
    Delay = 0x44,
    ButtonEvent = 0x50,
    RelayStatus = 0x51,
    FactoryReset = 0x66,
    Jumper = 0x70,
    Firmware = 0x71,
};

/// param1 of a Delay query. The manual's bit field is not what real cards implement.
enum class DelayKind : quint8 { Stored = 0, Remaining = 1 };

using ButtonModes = std::array<ButtonMode, relayCount>;

struct Packet
{
    Command command = Command::QueryRelays;
    quint8 mask = 0;
    quint8 param1 = 0;
    quint8 param2 = 0;

    static Packet of(Command command, ChannelSet mask, ChannelSet param1 = {},
                     ChannelSet param2 = {});
    static Packet ofTime(Command command, ChannelSet relays, std::chrono::seconds time);
    static Packet ofModes(Command command, const ButtonModes &modes);
    static Packet delayQuery(ChannelSet relays, DelayKind kind);

    ChannelSet relays() const { return ChannelSet::fromBits(mask); }
    std::chrono::seconds time() const { return std::chrono::seconds(param1 << 8 | param2); }
    ButtonModes modes() const;
    /// "2016-W06"
    QString firmware() const;

    bool operator==(const Packet &) const = default;
};

/// The fields of a RelayStatus packet.
struct Status
{
    explicit Status(const Packet &packet)
        : previous(packet.relays()),
          on(ChannelSet::fromBits(packet.param1)),
          timed(ChannelSet::fromBits(packet.param2))
    {
    }
    ChannelSet moved() const { return previous ^ on; }

    ChannelSet previous;
    ChannelSet on;
    ChannelSet timed;
};

QByteArray encode(const Packet &packet);
std::optional<Packet> decode(QByteArrayView frame);
const Codec &codec();

} // namespace k8090
} // namespace rackpanel
