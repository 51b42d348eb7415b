#include "core/protocol/switcher_codec.h"

#include "core/base/text.h"

namespace rackpanel {
namespace {

QString meaning(const SwitcherMessage &message)
{
    using enum SwitcherMessage::Kind;
    const bool off = message.input == offInput;
    switch (message.kind) {
    case Route:
        return off ? Text::tr("output %1 off").arg(message.output)
                   : Text::tr("input %1 to output %2").arg(message.input).arg(message.output);
    case RouteAll:
        return off ? Text::tr("all outputs off")
                   : Text::tr("input %1 to all outputs").arg(message.input);
    case QueryRoute:
        return message.output == 0 ? Text::tr("status?")
                                   : Text::tr("status of output %1?").arg(message.output);
    case QueryType:
        return Text::tr("machine type?");
    case Type:
        return Text::tr("machine type %1").arg(hex(bytesOf({message.type})));
    case Done:
        return Text::tr("done");
    case Refused:
        return Text::tr("refused");
    }
    return {};
}

} // namespace

std::optional<SwitcherMessage> SwitcherCodec::decode(QByteArrayView frame) const
{
    if (frame.size() != format().frameSize)
        return std::nullopt;
    for (qsizetype i = 0; i < frame.size(); ++i) {
        if ((byteAt(frame, i) < 0x80) != (i == 0))
            return std::nullopt;
    }
    return decodeFields(frame);
}

std::optional<Envelope> SwitcherCodec::inspect(QByteArrayView frame) const
{
    const std::optional<SwitcherMessage> message = decode(frame);
    return message ? std::optional(Envelope{message->machine, message->sender}) : std::nullopt;
}

QString SwitcherCodec::describe(QByteArrayView frame, Sender) const
{
    const std::optional<SwitcherMessage> message = decode(frame);
    return message ? Text::tr("machine %1: %2").arg(num(message->machine), meaning(*message))
                   : QString();
}

QByteArray SwitcherCodec::heartbeat(int machine) const
{
    return encode({.kind = SwitcherMessage::Kind::QueryRoute, .machine = machine, .output = 1});
}

} // namespace rackpanel
