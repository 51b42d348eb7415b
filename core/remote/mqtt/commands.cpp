#include "core/remote/mqtt/commands.h"

#include "core/base/text.h"
#include "core/commands/command_parser.h"
#include "core/commands/json_form.h"
#include "core/model/recall.h"
#include "core/rack/state_capture.h"
#include "core/remote/mqtt/topics.h"

namespace rackpanel::mqtt {
namespace {

constexpr QLatin1String asker("MQTT");

QString wordOf(const Message &message)
{
    return QString::fromUtf8(message.payload).trimmed();
}

bool meansOff(const QString &word)
{
    return word == "0" || word.compare("off", Qt::CaseInsensitive) == 0;
}

bool switchesAnythingOff(const Change &change)
{
    return change.isRelayOff() || change.action == Action(Route{offInput});
}

/// One that also routes is still what someone means by "everything off".
bool switchesOff(const Request &recall)
{
    const QList<Change> changes = recall.allChanges();
    return std::ranges::any_of(changes, switchesAnythingOff)
           && std::ranges::none_of(changes, &Change::mayPowerOn);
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
    return words.route(word, {output});
}

Result<Request> switchingOf(const CommandParser &words, const QString &relay, const QString &word)
{
    if (meansOff(word) || word == "1" || sameName(word, "on"))
        return words.onCard(SwitchRelay{!meansOff(word)}, {relay});
    // Without its unit, a number is more likely a brightness or a slip than a time.
    if (word.back().isLetter() && parseFineTime(word))
        return words.timer(word, {relay});
    return Error{Commands::tr("\"%1\" is nothing that a relay takes. Send on, off, or a time with "
                              "its unit, such as 30s.")
                     .arg(word)};
}

} // namespace

Result<Request> requestOf(const Message &message, const RackConfig &rack,
                          const PresetIndex &presets)
{
    const QString word = wordOf(message);
    if (word.isEmpty())
        return Error{Commands::tr("It is empty.")};
    if (message.topic.endsWith("/recall"))
        return recallRequest(word, rack, asker, presets);
    const QString channel = message.topic.chopped(4);
    const QString number = channel.section('/', -1);
    for (const DeviceConfig *device : rack.devices()) {
        if (channelTopic(rack.mqtt.topic, *device, number.toInt()) != channel)
            continue;
        const CommandParser words(rack, device->id);
        Result<Request> request = device->model->isSwitcher()
                                      ? routeOf(words, *device, number, word)
                                      : switchingOf(words, number, word);
        if (request)
            request->by = asker;
        return request;
    }
    return Error{Commands::tr("The rack has no such output or relay.")};
}

Commands::Commands(Rack &rack)
    : m_rack(rack),
      m_log(rack.activity(), rack.clock()),
      m_floodReport(rack.clock().createTimer([this] {
          const QString text = tr("Commands came faster than %1 a second, or than a device takes "
                                  "them. Some were dropped.")
                                   .arg(perSecond);
          m_log.add(text, asker);
          conclude({}, text, wrapped("dropped", Json::number(std::exchange(m_dropped, 0))));
      }))
{
    connect(&rack, &Rack::configChanged, this, [this] { m_offPresets.clear(); });
    connect(&rack.presets(), &PresetCache::changed, this, [this] { m_offPresets.clear(); });
    connect(&rack, &Rack::started, this, [this](quint64, const Request &request) {
        const QList<Change> changes = request.allChanges();
        forgetOffs(request.sequence || std::ranges::any_of(changes, &Change::mayPowerOn),
                   std::ranges::any_of(changes, [](const Change &change) {
                       return change.as<Route>() && !switchesAnythingOff(change);
                   }));
    });
    connect(&rack, &Rack::moved, this, [this](const QString &id, const Movement &movement) {
        const bool isRoute = m_rack.device(id)->model().isSwitcher();
        if (movement.to != 0)
            forgetOffs(!isRoute, isRoute);
    });
}

void Commands::forgetOffs(bool relays, bool routes)
{
    m_recentOffs.removeIf([=](const auto &each) {
        return each.key().section('/', -3, -3) == "output" ? routes : relays;
    });
}

QStringList Commands::filters(const MqttConfig &config)
{
    QStringList all{config.topic + "/device/+/+/+/set", config.topic + "/stop"};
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
    return topic == config.topic + "/stop"
           || (topic.startsWith(config.topic + "/device/") && topic.endsWith("/set"));
}

bool Commands::isOff(const Message &message)
{
    if (message.size > maxPayloadBytes || message.isRetained || message.mayBeOld
        || !m_rack.config().mqtt.control)
        return false;
    const QString word = wordOf(message);
    if (message.topic.endsWith("/set"))
        return meansOff(word) && requestOf(message, m_rack.config(), m_rack.presets().index());
    if (message.topic.endsWith("/stop"))
        return std::ranges::any_of(
            m_rack.sequencer().running(),
            [&word](const RunningSequence &each) { return sameName(each.name, word); });
    const PresetIndex &presets = m_rack.presets().index();
    if (!presets.contains(word))
        return false;
    const QString key = nameKey(word);
    if (!m_offPresets.contains(key)) {
        const Result<Request> recall = recallRequest(word, m_rack.config(), {}, presets);
        m_offPresets[key] = recall && switchesOff(*recall);
    }
    return m_offPresets[key];
}

bool Commands::hasRoomInRate()
{
    constexpr Duration share = Duration(1s) / perSecond;
    const Duration now = m_rack.clock().now();
    const Duration paid = std::max(m_paidUntil, now) + share;
    if (paid > now + burst * share)
        return false;
    m_paidUntil = paid;
    return true;
}

bool Commands::passesFlood(const Message &message)
{
    // A flood of the same off is one off a second, until something may have undone it.
    if (isOff(message)) {
        const Duration now = m_rack.clock().now();
        const QString key =
            message.topic.endsWith("/set")
                ? message.topic
                : message.topic.section('/', -1) + digestOf(nameKey(wordOf(message)));
        if (!m_recentOffs.contains(key) || now - m_recentOffs[key] > 1s) {
            m_recentOffs[key] = now;
            return true;
        }
    }
    if (++m_dropped == 1)
        m_floodReport->start(1s);
    return false;
}

void Commands::hear(const Message &message)
{
    if (!isCommand(message.topic))
        return;
    const bool hasRoom = hasRoomInRate();
    if (!hasRoom && !passesFlood(message))
        return;
    PresetCache *presets = message.topic.endsWith("/recall") ? &m_rack.presets() : nullptr;
    m_rack.withFreshFiles(presets, this, [this, message, hasRoom](Duration queuedAt) {
        const Result<> taken = carryOut(message, !hasRoom, queuedAt);
        if (taken)
            return;
        m_log.add(
            tr("A command on %1 was dropped. %2").arg(message.topic.left(300), taken.error().text),
            asker);
        conclude(message, taken.error().text);
    });
}

Result<> Commands::carryOut(const Message &message, bool hasPassed, Duration queuedAt)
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
    const Duration askedAt = std::min(message.received, m_rack.stalls().arrival());
    if (m_rack.stalls().isStale(askedAt))
        return Error{m_rack.stalls().staleReason()};
    if (message.mayBeOld)
        return Error{tr("The broker or the network was slow just then, so it may be old.")};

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
    request->askedAt = askedAt;
    request->queuedAt = queuedAt;
    request->impatient = true;
    const QStringList devices = devicesOf(request->changes);
    const auto isBusy = [this](const QString &id) {
        return m_waiting.value(id) >= maxWaitingPerDevice;
    };
    if (!hasPassed && std::ranges::any_of(devices, isBusy) && !passesFlood(message))
        return {};
    for (const QString &id : devices)
        ++m_waiting[id];
    m_rack.submit(*request, this, [this, message, devices](const Report &report) {
        for (const QString &id : devices)
            --m_waiting[id];
        QStringList remarks = report.isComplete() ? QStringList() : report.remarks(m_rack.config());
        if (!report.isComplete() && remarks.isEmpty())
            remarks << tr("A later command took its place.");
        conclude(message, remarks.join(' '), resultsJson(report, captureState(m_rack)));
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
    emit ended(jsonLine(json).trimmed().toUtf8());
}

} // namespace rackpanel::mqtt
