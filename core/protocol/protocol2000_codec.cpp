#include "core/base/text.h"
#include "core/protocol/switcher_codec.h"

namespace rackpanel {
namespace {

/// Kramer Protocol 2000: instruction, input, output, machine.
class Protocol2000Codec final : public BinarySwitcherCodec
{
public:
    Protocol2000Codec()
        : BinarySwitcherCodec(
            {.protocol = Protocol::Kramer2000, .baud = 9600, .frameSize = 4, .machines = 16},
            {.routesAll = true,
             .anonymousStatus = true,
             .is2000Or3000 = true,
             .thinkTime = std::chrono::milliseconds(250)})
    {
    }

    QByteArray encode(const SwitcherMessage &message) const override
    {
        const auto frame = [&message](Instruction instruction, int input, int output) {
            return bytesOf({instruction, 0x80 | input, 0x80 | output, 0x80 | message.machine});
        };
        const bool isAudio = message.level == Level::Audio;
        switch (message.kind) {
        case Kind::Route:
        case Kind::RouteAll:
            return frame(isAudio ? SwitchAudio : SwitchVideo, message.input,
                         message.kind == Kind::Route ? message.output : 0);
        case Kind::QueryRoute:
            return frame(isAudio ? ReadAudio : ReadVideo, liveSetup, message.output);
        case Kind::QuerySignal:
            return frame(ReadSignal, message.input, 1);
        case Kind::QueryName:
            return frame(Identify, 1, 0);
        case Kind::QuerySuffix:
            return frame(Identify, 1, 1);
        case Kind::QueryInputs:
            return frame(Count, 1, isAudio ? 2 : 1);
        case Kind::QueryOutputs:
            return frame(Count, 2, isAudio ? 2 : 1);
        default:
            return {};
        }
    }

    /// A BC-2081S takes a read of the live state for a switch. It takes a read of stored setup 32
    /// for its own query, and gives itself away by answering.
    QByteArray handshake(int machine) const override
    {
        return bytesOf({ReadVideo, 0xA0, 0x81, 0x80 | machine});
    }

protected:
    std::optional<SwitcherMessage> decodeFields(QByteArrayView frame) const override
    {
        const int machine = byteAt(frame, 3) & 0x1F;
        if (machine < 1 || machine > format().machines)
            return std::nullopt;
        const bool isReply = (byteAt(frame, 0) & 0x40) != 0;
        const int instruction = byteAt(frame, 0) & 0x3F;
        const int first = byteAt(frame, 1) & 0x7F;
        const int second = byteAt(frame, 2) & 0x7F;
        SwitcherMessage message =
            instruction == SwitchVideo || instruction == SwitchAudio
                ? SwitcherMessage{.kind = second == 0 ? Kind::RouteAll : Kind::Route,
                                  .output = second,
                                  .input = first}
            : isReply ? decodeReply(instruction, first, second)
                      : decodeQuery(instruction, first, second);
        message.sender = isReply ? Sender::Device : Sender::Host;
        message.machine = machine;
        if (instruction == SwitchAudio || instruction == ReadAudio)
            message.level = Level::Audio;
        return message;
    }

private:
    enum Instruction {
        Reset = 0x00,
        SwitchVideo = 0x01,
        SwitchAudio = 0x02,
        RecallSetup = 0x04,
        ReadVideo = 0x05,
        ReadAudio = 0x06,
        SetBreakaway = 0x08,
        ReadSignal = 0x0F,
        Trouble = 0x10,
        ResetAudio = 0x12,
        RecallAudioSetup = 0x14,
        Identify = 0x3D,
        Count = 0x3E,
    };
    static constexpr int liveSetup = 0;

    static SwitcherMessage decodeQuery(int instruction, int first, int second)
    {
        if ((instruction == ReadVideo || instruction == ReadAudio) && first == liveSetup)
            return {.kind = Kind::QueryRoute, .output = second};
        if (instruction == ReadSignal)
            return {.kind = Kind::QuerySignal, .input = first};
        if (instruction == Identify && first == 1)
            return {.kind = second == 0 ? Kind::QueryName : Kind::QuerySuffix};
        if (instruction == Count)
            return {.kind = first == 1 ? Kind::QueryInputs : Kind::QueryOutputs};
        return {.kind = Kind::Other};
    }

    static SwitcherMessage decodeReply(int instruction, int first, int second)
    {
        switch (instruction) {
        case ReadVideo:
        case ReadAudio:
            return {.kind = first == liveSetup ? Kind::Status : Kind::Other, .input = second};
        case ReadSignal:
            return {.kind = second <= 1 ? Kind::Signal : Kind::Other,
                    .input = first,
                    .hasSignal = second == 1};
        case Trouble:
            return decodeTrouble(first, second);
        case Identify:
            // Two letters, or two pairs of decimal digits. No model's number reaches 6500.
            return {.kind = Kind::Name,
                    .text =
                        first >= 'A'
                            ? QString::fromLatin1(bytesOf({first, std::max(second, 32)})).trimmed()
                            : num(100 * first + second)};
        case Count:
            return {.kind = Kind::Size,
                    .output = first == 2 ? second : 0,
                    .input = first == 1 ? second : 0};
        case Reset:
        case ResetAudio:
        case RecallSetup:
        case RecallAudioSetup:
        case SetBreakaway:
            return {.kind = Kind::RoutesChanged};
        default:
            return {.kind = Kind::Other};
        }
    }

    static SwitcherMessage decodeTrouble(int input, int code)
    {
        using enum SwitcherMessage::Reason;
        if (code == 4 || code == 5)
            return {.kind = Kind::Signal, .input = input, .hasSignal = code == 5};
        return {.kind = Kind::Refused,
                .reason = code == 1                ? UnknownCommand
                          : code == 2              ? OutOfRange
                          : code == 3 || code == 6 ? Busy
                                                   : Unstated,
                .text = Text::tr("error %1").arg(code)};
    }
};

} // namespace

const SwitcherCodec &protocol2000Codec()
{
    static const Protocol2000Codec codec;
    return codec;
}

} // namespace rackpanel
