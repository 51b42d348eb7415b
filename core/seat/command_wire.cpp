#include "core/seat/command_wire.h"

#include "core/base/text.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace rackpanel::wire {

QByteArray encode(const Message &message)
{
    QJsonObject json;
    if (const auto *call = std::get_if<Call>(&message)) {
        json["arguments"] = QJsonArray::fromStringList(call->arguments);
        if (call->input)
            json["input"] = QString::fromLatin1(call->input->toBase64());
        json["target"] = call->target;
        json["asked_us"] = static_cast<qint64>(call->askedAt.count());
        json["terminal"] = call->isOnTerminal;
    } else if (const auto *output = std::get_if<Output>(&message)) {
        json[output->stream == Console::Stream::Out ? "out" : "err"] = output->text;
    } else if (const auto *exit = std::get_if<Exit>(&message)) {
        json["exit"] = exit->status;
    } else if (const auto *attach = std::get_if<Attach>(&message)) {
        json["attach"] = attach->protocolId;
    } else {
        const auto &greeting = std::get<Greeting>(message);
        json["seats"] = greeting.protocolId;
        json["taken"] = greeting.hasTakenCall;
    }
    return QJsonDocument(json).toJson(QJsonDocument::Compact) + '\n';
}

std::optional<Message> decode(const QByteArray &line)
{
    const QJsonObject json = QJsonDocument::fromJson(line).object();
    if (json["arguments"].isArray() && json["asked_us"].isDouble()) {
        Call call;
        for (const auto &argument : json["arguments"].toArray())
            call.arguments << argument.toString();
        if (json["input"].isString())
            call.input = QByteArray::fromBase64(json["input"].toString().toLatin1());
        call.target = json["target"].toString();
        call.askedAt = Duration(json["asked_us"].toInteger());
        call.isOnTerminal = json["terminal"].toBool();
        return Message(call);
    }
    if (json["out"].isString())
        return Message(Output{Console::Stream::Out, json["out"].toString()});
    if (json["err"].isString())
        return Message(Output{Console::Stream::Err, json["err"].toString()});
    if (json["exit"].isDouble())
        return Message(Exit{json["exit"].toInt()});
    if (json["attach"].isString())
        return Message(Attach{json["attach"].toString()});
    if (json["seats"].isString() && json["taken"].isBool())
        return Message(Greeting{json["seats"].toString(), json["taken"].toBool()});
    return std::nullopt;
}

QString otherVersionText(const QString &holder)
{
    return Text::tr(
               "The rack is held by %1, which is of another version of Rackpanel. Restart that "
               "program; for the background service, turn it off and on again, or log in anew.")
        .arg(holder);
}

} // namespace rackpanel::wire
