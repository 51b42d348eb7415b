#include "core/protocol/switcher_codec.h"

namespace rackpanel {
namespace {

/// VS-1202N: an address byte, then a route value or an opcode.
class Vs1202Codec final : public BinarySwitcherCodec
{
public:
    Vs1202Codec()
        : BinarySwitcherCodec(
            {.protocol = Protocol::Vs1202, .baud = 1200, .frameSize = 2, .machines = 8},
            {.queriesAllOutputs = true, .anonymousReplies = true})
    {
    }

    QByteArray encode(const SwitcherMessage &message) const override
    {
        const auto frame = [&message](int value) {
            // Our own frames omit deviceMark, so that their echo cannot be mistaken for a reply.
            return bytesOf({message.machine - 1, 0x80 | value});
        };
        switch (message.kind) {
        case Kind::Route:
            return frame(2 * (message.input == offInput ? disconnect : message.input)
                         + message.output - 2);
        case Kind::QueryRoute:
            return frame(getStatus);
        default:
            return {};
        }
    }

    QList<const Codec *> lookalikes(bool isNetwork) const override
    {
        // Sent at 1200 baud, the query reaches a faster unit as a route.
        return isNetwork ? QList<const Codec *>() : QList<const Codec *>{&bc2081Codec()};
    }

protected:
    std::optional<SwitcherMessage> decodeFields(QByteArrayView frame) const override
    {
        const int mark = byteAt(frame, 0) & 0x78;
        const int value = byteAt(frame, 1) & 0x7F;
        if (mark != 0 && mark != deviceMark)
            return std::nullopt;

        const bool reply = mark == deviceMark;
        SwitcherMessage message{.sender = reply ? Sender::Device : Sender::Host,
                                .machine = (byteAt(frame, 0) & 0x07) + 1};
        if (value >= 1 && value <= 2 * disconnect) {
            const int input = (value + 1) / 2;
            message.input = input == disconnect ? offInput : input;
            message.output = 2 - value % 2;
        } else if (value == getStatus && !reply) {
            message.kind = Kind::QueryRoute;
        } else if ((value == done || value == refused) && reply) {
            message.kind = value == done ? Kind::Done : Kind::Refused;
        } else {
            return std::nullopt;
        }
        return message;
    }

private:
    static constexpr int deviceMark = 0x38;
    /// The manual's "disconnect input 1 / 2" are the route values of a thirteenth input.
    static constexpr int disconnect = 13;
    static constexpr int getStatus = 0x21;
    static constexpr int done = 0x22;
    static constexpr int refused = 0x23;
};

} // namespace

const SwitcherCodec &vs1202Codec()
{
    static const Vs1202Codec codec;
    return codec;
}

} // namespace rackpanel
