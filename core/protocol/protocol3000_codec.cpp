#include "core/protocol/protocol3000_codec.h"

#include "core/base/text.h"

#include <QMutex>
#include <QRegularExpression>

#include <list>

namespace rackpanel {
namespace {

using MessageKind = SwitcherMessage::Kind;
using Command = Protocol3000Codec::Dialect::Command;

constexpr qsizetype longestLine = 512;
/// With numbers of two digits, this many fit the 64 characters that a unit takes.
constexpr int pairsPerCommand = 9;
constexpr int audioLayer = 2;
constexpr int videoAndAudioLayer = 12;

bool endsLine(char byte)
{
    return byte == '\r' || byte == '\n';
}

SwitcherCodec::Traits traitsOf(const Protocol3000Codec::Dialect &dialect)
{
    const bool isVid = dialect.command == Command::Vid;
    return {.routesAll = isVid,
            .is2000Or3000 = true,
            .hasOff = isVid || dialect.off,
            .mayListOutputs = true,
            .routesPerFrame = isVid ? pairsPerCommand : 1,
            .thinkTime = std::chrono::milliseconds(250),
            .dialect = dialect.name};
}

SwitcherMessage refusalOf(int code, const QString &text)
{
    using enum SwitcherMessage::Reason;
    return {.kind = MessageKind::Refused,
            .reason = code == 1 || code == 2 || code == 15 ? UnknownCommand
                      : code == 3                          ? OutOfRange
                      : code == 4                          ? LoginNeeded
                      : code == 6                          ? Busy
                                                           : Unstated,
            .text = text};
}

/// `output` is a number or "*".
SwitcherMessage statedRoute(const QString &output, int input, std::optional<Level> level)
{
    return {.kind = output == "*" ? MessageKind::RouteAll : MessageKind::Route,
            .output = output.toInt(),
            .input = input,
            .level = level};
}

} // namespace

Protocol3000Codec::Protocol3000Codec(const Dialect &dialect)
    : SwitcherCodec({.protocol = Protocol::Kramer3000,
                     .baud = 115200,
                     .frameSize = 20,
                     .machines = 1,
                     .isText = true},
                    traitsOf(dialect)),
      m_dialect(dialect)
{
}

const Protocol3000Codec &Protocol3000Codec::of(const Dialect &dialect)
{
    static QMutex mutex;
    static auto *const codecs = new std::list<Protocol3000Codec>;
    const QMutexLocker locker(&mutex);
    const auto known = std::ranges::find(*codecs, dialect, &Protocol3000Codec::m_dialect);
    return known == codecs->end() ? codecs->emplace_back(dialect) : *known;
}

const Protocol3000Codec::Dialect *Protocol3000Codec::routeDialectOf(const Codec &codec)
{
    const auto *own = dynamic_cast<const Protocol3000Codec *>(&codec);
    return own && own->m_dialect.command == Command::Route ? &own->m_dialect : nullptr;
}

Cut Protocol3000Codec::cut(QByteArrayView bytes) const
{
    if (bytes.front() != '~' && bytes.front() != '#')
        return {.size = 1, .isFiller = endsLine(bytes.front())};
    for (qsizetype at = 1; at < bytes.size(); ++at) {
        if (endsLine(bytes[at]))
            return {at + 1, inspect(bytes.first(at + 1))};
        // A new reply within a line shows that the line was cut off.
        if (bytes[at] == '~' || byteAt(bytes, at) < 0x20 || byteAt(bytes, at) > 0x7E
            || at == longestLine)
            return {.size = at};
    }
    return {};
}

QString Protocol3000Codec::commandText(const SwitcherMessage &message) const
{
    const bool isAudio = message.level == Level::Audio;
    const bool isVid = m_dialect.command == Command::Vid;
    const QString name = isAudio ? "AUD" : "VID";
    const QString output = message.output == 0 ? "*" : num(message.output);
    int layer = isAudio ? audioLayer : m_dialect.videoLayer;
    if (message.kind == MessageKind::QueryRoute && !isAudio)
        layer = m_dialect.readLayer.value_or(
            layer == videoAndAudioLayer && message.avoidsJointLayer ? 1 : layer);
    const QString place = num(layer) + ',' + output;
    switch (message.kind) {
    case MessageKind::Route:
        if (isVid)
            return name + ' ' + num(message.input) + '>' + num(message.output);
        if (message.input == offInput)
            return m_dialect.off ? "ROUTE " + place + ',' + num(*m_dialect.off) : QString();
        return "ROUTE " + place + ',' + num(message.input - 1 + m_dialect.firstInput.value_or(1));
    case MessageKind::RouteAll:
        return isVid ? name + ' ' + num(message.input) + ">*" : QString();
    case MessageKind::QueryRoute:
        return isVid ? name + "? " + output : "ROUTE? " + place;
    case MessageKind::QuerySignal:
        // No source says how a unit that counts its inputs from 0 numbers their signals.
        return m_dialect.firstInput == 0 ? QString() : "SIGNAL? " + num(message.input);
    case MessageKind::QueryName:
        return "MODEL?";
    case MessageKind::QueryInputs:
        return "INFO-IO?";
    case MessageKind::QueryXRoute:
        return "X-ROUTE? OUT.HDMI.1.VIDEO.1";
    default:
        return {};
    }
}

QByteArray Protocol3000Codec::encode(const SwitcherMessage &message) const
{
    const QString text = commandText(message);
    return text.isEmpty() ? QByteArray() : '#' + text.toLatin1() + '\r';
}

QByteArray Protocol3000Codec::encodeRoutes(const QList<SwitcherMessage> &routes) const
{
    QByteArray frame = encode(routes.first());
    for (const SwitcherMessage &route : routes.sliced(1))
        frame.insert(frame.size() - 1,
                     (',' + num(route.input) + '>' + num(route.output)).toLatin1());
    return frame;
}

QList<SwitcherMessage> Protocol3000Codec::decodeAll(QByteArrayView frame) const
{
    static const QRegularExpression command(R"(^#(?:[A-Z][A-Z-]*\??(?: .*)?)?$)");
    static const QRegularExpression reply(R"(^~ *(?:(\d{1,3}) *@ *)?([A-Za-z][ -}]*)$)");
    const QString line = QString::fromLatin1(frame).trimmed();
    if (command.match(line).hasMatch())
        return {{.kind = MessageKind::Other}};
    const QRegularExpressionMatch match = reply.match(line);
    if (!match.hasMatch())
        return {};
    QList<SwitcherMessage> messages = decodeReply(match.captured(2).toUpper());
    for (SwitcherMessage &message : messages) {
        message.sender = Sender::Device;
        message.address = match.captured(1).toInt();
    }
    return messages;
}

QList<SwitcherMessage> Protocol3000Codec::decodeReply(const QString &text) const
{
    static const QRegularExpression error(R"(ERR *(\d*)$)");
    static const QRegularExpression named(R"(^([A-Z][A-Z-]*) *[?:]* *(.*?) *(?:OK)?$)");
    static const QRegularExpression signal(R"(^(\d{1,3}) *, *(0|1|ON|OFF)$)");
    static const QRegularExpression size(R"(^IN *(\d{1,4}) *, *OUT *(\d{1,4})$)");
    // First, since a refusal may repeat the route.
    if (const QRegularExpressionMatch match = error.match(text); match.hasMatch())
        return {refusalOf(match.captured(1).toInt(), match.captured())};
    const QRegularExpressionMatch parts = named.match(text);
    const QString name = parts.captured(1);
    const QString parameters = parts.captured(2);
    if (parameters.isEmpty() && text.endsWith("OK"))
        return {{.kind = MessageKind::Done}};
    if (name == "VID" || name == "AUD" || name == "AV")
        return decodePairs(name, parameters);
    if (name == "ROUTE")
        return {decodeRoute(parameters)};
    if (const QRegularExpressionMatch match = signal.match(parameters);
        name == "SIGNAL" && match.hasMatch() && m_dialect.firstInput != 0)
        return {{.kind = MessageKind::Signal,
                 .input = match.captured(1).toInt(),
                 .hasSignal = match.captured(2) == "1" || match.captured(2) == "ON"}};
    if (const QRegularExpressionMatch match = size.match(parameters);
        name == "INFO-IO" && match.hasMatch())
        return {{.kind = MessageKind::Size,
                 .output = match.captured(2).toInt(),
                 .input = match.captured(1).toInt()}};
    if (name == "MODEL")
        return {{.kind = MessageKind::Name, .text = parameters}};
    return {{.kind = name == "X-ROUTE"    ? MessageKind::XRoute
                     : name == "PRST-RCL" ? MessageKind::RoutesChanged
                                          : MessageKind::Other}};
}

QList<SwitcherMessage> Protocol3000Codec::decodePairs(const QString &name,
                                                      const QString &parameters) const
{
    static const QRegularExpression pair(R"(^ *(\d{1,3}) *> *(\d{1,3}|\*) *$)");
    const std::optional<Level> level =
        name == "AV" ? std::nullopt : std::optional(name == "AUD" ? Level::Audio : Level::Video);
    QList<SwitcherMessage> routes;
    for (const QString &text : parameters.split(',')) {
        const QRegularExpressionMatch match = pair.match(text);
        // One damaged pair casts doubt on its neighbours.
        if (!match.hasMatch())
            return {{.kind = MessageKind::Other}};
        routes << statedRoute(
            match.captured(2),
            m_dialect.firstInput == 0 ? ambiguousInput : match.captured(1).toInt(), level);
    }
    return routes;
}

SwitcherMessage Protocol3000Codec::decodeRoute(const QString &parameters) const
{
    static const QRegularExpression fields(R"(^(\d\d?) *, *(\d{1,3}|\*) *, *(\d{1,3})$)");
    const QRegularExpressionMatch match = fields.match(parameters);
    const int layer = match.captured(1).toInt();
    // Where another layer than 1 or 12 has the video, nobody knows what 1 has.
    const bool isVideo = layer == m_dialect.videoLayer || layer == m_dialect.readLayer
                         || (layer == 1 && m_dialect.videoLayer == videoAndAudioLayer);
    if (!match.hasMatch() || !(isVideo || layer == audioLayer || layer == videoAndAudioLayer))
        return {.kind = MessageKind::Other};
    const int number = match.captured(3).toInt();
    int input = number + 1 - m_dialect.firstInput.value_or(1);
    if (number == m_dialect.off)
        input = offInput;
    else if (input == offInput && !(m_dialect.firstInput && m_dialect.command == Command::Vid))
        input = ambiguousInput;
    return statedRoute(match.captured(2), input,
                       layer == videoAndAudioLayer
                           ? std::nullopt
                           : std::optional(layer == audioLayer ? Level::Audio : Level::Video));
}

QString Protocol3000Codec::describe(QByteArrayView frame, Sender) const
{
    return printable(QString::fromLatin1(frame).trimmed());
}

std::span<const Protocol3000Codec> protocol3000Dialects()
{
    static const std::array dialects{
        Protocol3000Codec({.name = "vid", .command = Command::Vid, .firstInput = 1}),
        Protocol3000Codec({.name = "route"}),
        Protocol3000Codec({.name = "route12", .videoLayer = videoAndAudioLayer})};
    return dialects;
}

} // namespace rackpanel
