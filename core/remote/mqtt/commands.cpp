#include "core/remote/mqtt/commands.h"

#include "core/automation/scheduler.h"
#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/base/while_alive.h"
#include "core/commands/command_parser.h"
#include "core/commands/json_form.h"
#include "core/model/recall.h"
#include "core/remote/mqtt/topics.h"

#include <QPointer>

namespace rackpanel::mqtt {
namespace {

constexpr const char *asker = "MQTT";

QString wordOf(const Message &message)
{
    return QString::fromUtf8(message.payload).trimmed();
}

/// The text of a JSON string, which some senders make of a word; or else the word itself.
QString unquoted(const QString &word)
{
    const Result<Json> json = word.startsWith('"') ? parseJson(word.toUtf8(), {}) : Error();
    return json ? json->text.trimmed() : word;
}

std::optional<bool> switchStateOf(const QString &word)
{
    const int number = parseWholeNumber(word).value_or(-1);
    return number == 0 || number == 1 ? std::optional(number == 1) : parseOnOff(word);
}

Result<Request> routeOf(const CommandParser &words, const DeviceConfig &device,
                        const QString &output, const QString &word)
{
    for (int input = 1; input <= device.model->inputs; ++input) {
        if (!sameName(word, optionOf(device, input)))
            continue;
        if (const Result<int> other = device.resolve(LabelKind::Input, word);
            other && *other != input)
            return Error{Commands::tr("\"%1\" is also the label of input %2. Give the number.")
                             .arg(word, num(*other))};
        return words.route(num(input), {output});
    }
    return words.route(device.resolve(LabelKind::Input, word) ? word : unquoted(word), {output});
}

Result<Request> switchingOf(const CommandParser &words, const QString &relay, const QString &word)
{
    if (const std::optional<bool> on = switchStateOf(word))
        return words.onCard(SwitchRelay{*on}, {relay});
    if (word.startsWith('{')) {
        const Result<Json> json = parseJson(word.toUtf8(), Commands::tr("The payload"));
        return json ? words.timerObject(*json, {relay}) : json.error();
    }
    // Require a unit: a bare number is more likely a brightness or a mistake than a time.
    if (std::ranges::any_of(word, [](QChar each) { return each.isLetter() || each == ':'; })
        && !parseWholeNumber(word) && parseFineTime(word))
        return words.timer(word, {relay});
    return Error{Commands::tr("\"%1\" is nothing that a relay takes. Send on, off, or a time with "
                              "its unit, such as 30s.")
                     .arg(word)};
}

/// What a message on a `set` or `recall` topic asks for.
Result<Request> requestOf(const Message &message, const RackConfig &rack,
                          const PresetIndex &presets)
{
    const QString word = wordOf(message);
    if (word.isEmpty())
        return Error{Commands::tr("It is empty.")};
    if (message.topic.endsWith("/recall"))
        return recallRequest(word, rack, presets);
    const QString channel = message.topic.chopped(4);
    const QString number = channel.section('/', -1);
    for (const DeviceConfig *device : rack.devices()) {
        if (channelTopic(rack.mqtt.topic, *device, number.toInt()) != channel)
            continue;
        const CommandParser words(rack, device->id);
        return device->model->isSwitcher() ? routeOf(words, *device, number, word)
                                           : switchingOf(words, number, unquoted(word));
    }
    return Error{Commands::tr("The rack has no such output or relay.")};
}

} // namespace

Commands::Commands(Dispatcher &dispatcher, ThrottledLog &log)
    : m_dispatcher(dispatcher), m_rack(dispatcher.rack()), m_log(log)
{
    connect(&dispatcher, &Dispatcher::flooded, this, [this](int count, const QString &reason) {
        m_log.add(reason, asker);
        conclude({}, reason, wrapped("dropped", Json::number(count)));
    });
}

QStringList Commands::filters(const MqttConfig &config)
{
    QStringList all{config.topic + "/device/+/+/+/set", config.topic + "/stop",
                    config.topic + "/schedule/set"};
    for (const QString &topic : QStringList{config.topic} + config.groups)
        all << topic + "/recall";
    all.removeDuplicates();
    return all;
}

bool Commands::isCommand(const QString &topic) const
{
    const MqttConfig &config = m_rack.config().mqtt;
    if (topic.endsWith("/recall"))
        return topic.chopped(7) == config.topic || config.groups.contains(topic.chopped(7));
    return topic == config.topic + "/stop" || topic == config.topic + "/schedule/set"
           || (topic.startsWith(config.topic + "/device/") && topic.endsWith("/set"));
}

void Commands::hear(const Message &message)
{
    if (!isCommand(message.topic))
        return;
    Dispatcher::Arrival arrival{
        .origin = {.kind = Origin::Kind::Mqtt,
                   .by = asker,
                   .askedAt = std::min(message.received, m_rack.stalls().arrival()),
                   .mayBeOld = message.mayBeOld},
        .presets = message.topic.endsWith("/recall") ? &m_rack.presets() : nullptr};
    if (const bool isSound = check(message) && !message.mayBeOld;
        isSound && message.topic.endsWith("/stop"))
        arrival.message.stops = wordOf(message);
    else if (isSound)
        arrival.message = {message.topic + ' ' + wordOf(message), [&] {
                               return requestOf(message, m_rack.config(), m_rack.presets().index());
                           }};
    m_dispatcher.admit(
        arrival, this, [this, message](const Origin &origin, const QString &staleReason) {
            Result<> taken = check(message);
            if (taken)
                taken = staleReason.isEmpty() ? carryOut(message, origin) : Error{staleReason};
            if (taken)
                return;
            m_log.add(tr("A command on %1 was dropped. %2")
                          .arg(message.topic.left(300), taken.error().text),
                      asker);
            conclude(message, taken.error().text);
        });
}

Result<> Commands::check(const Message &message) const
{
    const MqttConfig &config = m_rack.config().mqtt;
    if (!config.enabled || !config.control || !isCommand(message.topic))
        return Error{tr(R"(The rack takes no commands, since "control" is not set.)")};
    if (message.size == 0)
        return Error{tr("It is empty.")};
    if (message.isRetained)
        return Error{tr("It was retained, and a command must not be.")};
    if (message.size > maxPayloadBytes)
        return Error{tr("It has more than %1 bytes.").arg(maxPayloadBytes)};
    if (!message.payload.isValidUtf8())
        return Error{tr("It is not UTF-8.")};
    return {};
}

Result<> Commands::switchSchedule(const Message &message)
{
    const std::optional<bool> on = switchStateOf(unquoted(wordOf(message)));
    if (!on)
        return Error{
            tr("\"%1\" is nothing that the schedule takes. Send on or off.").arg(wordOf(message))};
    pauseSchedule(m_rack, m_dispatcher.schedule(), !*on, asker,
                  whileAlive(this, [this, message](const Result<> &saved) {
                      if (!saved)
                          m_log.add(saved.error().text, asker);
                      conclude(message, saved.error().text);
                  }));
    return {};
}

Result<> Commands::carryOut(const Message &message, const Origin &origin)
{
    if (message.topic == m_rack.config().mqtt.topic + "/schedule/set")
        return switchSchedule(message);
    if (message.topic.endsWith("/stop")) {
        const Result<QList<RunningSequence>> stopped =
            wordOf(message).isEmpty()
                ? Error{tr("It is empty.")}
                : m_rack.sequencer().stopNamed(wordOf(message), m_rack.presets().index(), asker);
        if (!stopped)
            return stopped.error();
        conclude(message, {}, stoppedJson(*stopped));
        return {};
    }
    Result<Request> request = requestOf(message, m_rack.config(), m_rack.presets().index());
    if (!request)
        return request.error();
    request->origin = origin;
    m_dispatcher.submit(*request, this, [this, message](const Report &report) {
        QStringList remarks = report.isComplete() ? QStringList() : report.remarks(m_rack.config());
        if (!report.isComplete() && remarks.isEmpty())
            remarks << tr("A later command took its place.");
        conclude(message, remarks.join(' '), resultsJson(report));
    });
    return {};
}

void Commands::conclude(const Message &message, const QString &error, Json more)
{
    const bool isFlood = message.topic.isEmpty();
    Json json = wrapped("topic", isFlood ? Json() : Json::string(message.topic));
    json.append("payload",
                isFlood ? Json()
                        : Json::string(QString::fromUtf8(message.payload.left(maxPayloadBytes))));
    json.append("ok", Json::boolean(error.isEmpty()));
    json.update("error", Json::string(error), !error.isEmpty());
    std::ranges::move(more.children, std::back_inserter(json.children));
    emit ended(json);
}

} // namespace rackpanel::mqtt
