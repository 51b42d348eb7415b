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
        return message.text.isEmpty() ? Text::tr("refused")
                                      : Text::tr("refused: %1").arg(message.text);
    case Status:
        return off ? Text::tr("status: off") : Text::tr("status: input %1").arg(message.input);
    case QuerySignal:
        return Text::tr("signal on input %1?").arg(message.input);
    case Signal:
        return (message.hasSignal ? Text::tr("signal on input %1")
                                  : Text::tr("no signal on input %1"))
            .arg(message.input);
    case RoutesChanged:
        return Text::tr("any route may have changed");
    case QueryName:
    case QuerySuffix:
        return Text::tr("name?");
    case Name:
        return Text::tr("name %1").arg(message.text);
    case QueryInputs:
        return Text::tr("how many inputs?");
    case QueryOutputs:
        return Text::tr("how many outputs?");
    case Size:
        return message.input > 0 ? Text::tr("%1 inputs").arg(message.input)
                                 : Text::tr("%1 outputs").arg(message.output);
    case QueryXRoute:
    case XRoute:
    case Other:
        break;
    }
    return Text::tr("not about the live routes");
}

bool answers(const SwitcherMessage &message, const SwitcherMessage &query, bool anonymousStatus)
{
    using enum SwitcherMessage::Kind;
    switch (query.kind) {
    case QueryRoute:
        return message.isAbout(query.level.value_or(Level::Video))
               && (anonymousStatus
                       ? message.kind == Status
                       : message.kind == RouteAll
                             || (message.kind == Route && message.output == query.output));
    case QuerySignal:
        return message.kind == Signal && message.input == query.input;
    case QueryName:
    case QuerySuffix:
        return message.kind == Name;
    case QueryInputs:
        return message.kind == Size && message.input > 0;
    case QueryOutputs:
        return message.kind == Size && message.output > 0;
    case QueryXRoute:
        return message.kind == XRoute;
    default:
        return false;
    }
}

} // namespace

std::optional<SwitcherMessage> SwitcherCodec::decode(QByteArrayView frame) const
{
    const QList<SwitcherMessage> messages = decodeAll(frame);
    return messages.isEmpty() ? std::nullopt : std::optional(messages.first());
}

std::optional<SwitcherMessage> SwitcherCodec::answerIn(QByteArrayView frame,
                                                       const SwitcherMessage &query) const
{
    for (const SwitcherMessage &message : decodeAll(frame)) {
        if (message.kind == SwitcherMessage::Kind::Refused
            || answers(message, query, m_traits.anonymousStatus))
            return message;
    }
    return std::nullopt;
}

std::optional<Envelope> SwitcherCodec::inspect(QByteArrayView frame) const
{
    const std::optional<SwitcherMessage> message = decode(frame);
    if (!message)
        return std::nullopt;
    return Envelope{message->machine, message->sender,
                    message->kind == SwitcherMessage::Kind::Status};
}

QString SwitcherCodec::describe(QByteArrayView frame, Sender) const
{
    const std::optional<SwitcherMessage> message = decode(frame);
    if (!message)
        return {};
    return (message->level == Level::Audio ? Text::tr("machine %1, audio: %2")
                                           : Text::tr("machine %1: %2"))
        .arg(num(message->machine), meaning(*message));
}

QByteArray SwitcherCodec::heartbeat(int machine) const
{
    return encode({.kind = SwitcherMessage::Kind::QueryRoute, .machine = machine, .output = 1});
}

QList<SwitcherMessage> BinarySwitcherCodec::decodeAll(QByteArrayView frame) const
{
    if (frame.size() != format().frameSize)
        return {};
    for (qsizetype i = 0; i < frame.size(); ++i) {
        if ((byteAt(frame, i) < 0x80) != (i == 0))
            return {};
    }
    const std::optional<SwitcherMessage> message = decodeFields(frame);
    return message ? QList{*message} : QList<SwitcherMessage>();
}

} // namespace rackpanel
