#include "core/protocol/switcher_codec.h"

namespace rackpanel {
namespace {

/// VS-808 and VS-606: address, command, data. The manuals' worked examples put the machine number
/// in the address; their tables, followed here, put the machine number minus one.
class Vs808Codec final : public BinarySwitcherCodec
{
public:
    Vs808Codec()
        : BinarySwitcherCodec(
            {.protocol = Protocol::Vs808, .baud = 9600, .frameSize = 3, .machines = 8},
            {.routesAll = true, .reportsType = true})
    {
    }

    QByteArray encode(const SwitcherMessage &message) const override
    {
        const auto frame = [&message](int command, int data) {
            return bytesOf({message.machine - 1, 0x80 | command, 0x80 | data});
        };
        switch (message.kind) {
        case Kind::Route:
            return frame(message.output, message.input);
        case Kind::RouteAll:
            return frame(setAll, message.input);
        case Kind::QueryRoute:
            return frame(getStatus, message.output);
        case Kind::QueryType:
            return frame(getType, 0);
        default:
            return {};
        }
    }

    QList<const Codec *> lookalikes(bool isNetwork) const override
    {
        // A serial server keeps its own speed, so a VS-1202N behind one hears every frame intact.
        return isNetwork ? QList<const Codec *>{&bc2081Codec(), &vs1202Codec()}
                         : QList<const Codec *>{&bc2081Codec()};
    }

protected:
    std::optional<SwitcherMessage> decodeFields(QByteArrayView frame) const override
    {
        const int address = byteAt(frame, 0);
        const int command = byteAt(frame, 1) & 0x7F;
        const int data = byteAt(frame, 2) & 0x7F;
        if ((address & 0x38) != 0)
            return std::nullopt;

        const bool reply = (address & fromDevice) != 0;
        SwitcherMessage message{.sender = reply ? Sender::Device : Sender::Host,
                                .machine = (address & 0x07) + 1};
        if (command == typeReply && reply) {
            // The manual's "88" may be hexadecimal or decimal, so any value passes.
            message.kind = Kind::Type;
            message.type = byteAt(frame, 2);
        } else if (command >= 1 && command <= setAll && data <= 8) {
            message.kind = command == setAll ? Kind::RouteAll : Kind::Route;
            message.output = command == setAll ? 0 : command;
            message.input = data;
        } else if (command == getStatus && !reply && data >= 1 && data <= 8) {
            message.kind = Kind::QueryRoute;
            message.output = data;
        } else if (command == getType && !reply) {
            message.kind = Kind::QueryType;
        } else {
            return std::nullopt;
        }
        return message;
    }

private:
    static constexpr int fromDevice = 0x40;
    static constexpr int typeReply = 0x00;
    static constexpr int setAll = 0x09;
    static constexpr int getStatus = 0x0A;
    static constexpr int getType = 0x0B;
};

} // namespace

const SwitcherCodec &vs808Codec()
{
    static const Vs808Codec codec;
    return codec;
}

} // namespace rackpanel
