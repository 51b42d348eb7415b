#include "core/protocol/switcher_codec.h"

namespace rackpanel {
namespace {

/// BC-2081S: an address byte, then a command nibble and the input minus one.
class Bc2081Codec final : public BinarySwitcherCodec
{
public:
    Bc2081Codec()
        : BinarySwitcherCodec(
            {.protocol = Protocol::Bc2081, .baud = 9600, .frameSize = 2, .machines = 16},
            {.reportsType = true})
    {
    }

    QByteArray encode(const SwitcherMessage &message) const override
    {
        const auto frame = [&message](int command, int data) {
            return bytesOf({message.machine - 1, command | data});
        };
        switch (message.kind) {
        case Kind::Route:
            return message.input == offInput ? frame(setOff, 0)
                                             : frame(setInput, message.input - 1);
        case Kind::QueryRoute:
            return frame(getStatus, 0);
        case Kind::QueryType:
            return frame(getType, 0);
        default:
            return {};
        }
    }

protected:
    std::optional<SwitcherMessage> decodeFields(QByteArrayView frame) const override
    {
        const int address = byteAt(frame, 0);
        const int command = byteAt(frame, 1) & 0xF0;
        const int data = byteAt(frame, 1) & 0x0F;
        const bool reply = (address & fromDevice) != 0;
        // The type, 0C, only fits by using the bit that the manual says is always zero.
        const bool typeReply = reply && command == getType;
        if ((address & 0x30) != 0 || (data > 7 && !typeReply))
            return std::nullopt;

        SwitcherMessage message{.sender = reply ? Sender::Device : Sender::Host,
                                .machine = (address & 0x0F) + 1};
        if (typeReply) {
            message.kind = Kind::Type;
            message.type = data;
        } else if (command == setInput || command == setOff) {
            message.output = 1;
            message.input = command == setOff ? offInput : data + 1;
        } else if (command == getStatus && !reply) {
            message.kind = Kind::QueryRoute;
            message.output = 1;
        } else if (command == getType) {
            message.kind = Kind::QueryType;
        } else {
            return std::nullopt;
        }
        return message;
    }

private:
    static constexpr int fromDevice = 0x40;
    static constexpr int setInput = 0x80;
    static constexpr int setOff = 0x90;
    static constexpr int getStatus = 0xA0;
    static constexpr int getType = 0xB0;
};

} // namespace

const SwitcherCodec &bc2081Codec()
{
    static const Bc2081Codec codec;
    return codec;
}

} // namespace rackpanel
