#include "core/remote/web/event_feed.h"

#include "core/base/text.h"
#include "core/commands/json_form.h"
#include "core/model/comparison.h"
#include "core/rack/state_capture.h"
#include "core/remote/web/answers.h"

namespace rackpanel::web {
namespace {

QByteArray eventText(const QByteArray &name, const Json &data)
{
    return "event: " + name + "\ndata: " + jsonLine(data).toUtf8() + '\n';
}

Json moment(Duration time)
{
    return Json::number(std::chrono::floor<std::chrono::milliseconds>(time).count());
}

/// deviceStatus() plus everything else that the web page shows.
Json deviceDetail(const RackState &rack, const DeviceConfig &config)
{
    const DeviceState &device = rack.device(config.id);
    Json json = deviceStatus(rack, config);
    json.append("name", Json::string(config.title()));
    json.append("trouble", textOrNull(device.trouble));
    json.update("follows", textOrNull(config.follows), config.model->isSwitcher());
    if (config.model->isSwitcher())
        json.append("has_off", Json::boolean(config.model->hasOff()));
    Json labels = Json::object();
    for (const LabelKind kind : allLabelKinds) {
        Json list = Json::object();
        for (int number = 1; number <= config.count(kind); ++number)
            list.append(num(number), Json::string(config.label(kind, number)));
        labels.update(keyword(kind) + 's', list, config.count(kind) > 0);
    }
    json.append("labels", std::move(labels));
    const auto add = [&](const QString &key, const std::function<Json(int)> &valueOf) {
        Json object = Json::object();
        for (int number = 1; number <= config.model->channels(); ++number) {
            if (Json value = valueOf(number); value.type != Json::Type::Null)
                object.append(num(number), std::move(value));
        }
        json.append(key, std::move(object));
    };
    const auto shown = [&config](std::optional<int> value) {
        if (!value)
            return Json();
        return toJson(config.model->isSwitcher() ? Action(Route{*value})
                                                 : Action(SwitchRelay{*value == 1}));
    };
    add("locked", [&](int number) { return textOrNull(rack.lockReason(config, number)); });
    add("pending", [&](int number) { return shown(device.reading(number).pending); });
    add("failed", [&](int number) { return shown(device.reading(number).failed); });
    if (const QMap<int, Duration> &ends = device.card.timerEnds; !config.model->isSwitcher())
        add("ends",
            [&ends](int relay) { return ends.contains(relay) ? moment(ends[relay]) : Json(); });
    return json;
}

Json sequenceList(const QList<RunningSequence> &running)
{
    Json list = Json::array();
    for (const RunningSequence &each : running) {
        Json &json = list.children.emplace_back(wrapped("name", Json::string(each.name)));
        json.append("step", Json::number(each.step));
        json.append("steps", Json::number(each.steps));
        json.append("text", Json::string(each.text));
        json.append("ends", each.waitEnds ? moment(*each.waitEnds) : Json());
    }
    return list;
}

} // namespace

EventFeed::EventFeed(Rack &rack, QByteArray run) : m_rack(rack), m_run(std::move(run))
{
    m_soon.setSingleShot(true);
    m_soon.callOnTimeout(this, &EventFeed::tell);
    m_beat.callOnTimeout(this, [this] {
        // Send pending changes first, since a beat tells the client that it is up to date.
        tell();
        const QByteArray beat = beatEvent();
        for (const Stream &stream : std::as_const(m_streams))
            stream.exchange->write(beat);
    });
    const auto allChanged = [this] {
        m_isAllChanged = true;
        tellSoon();
    };
    connect(&rack, &Rack::configChanged, this, allChanged);
    connect(&rack.presets(), &PresetCache::changed, this, allChanged);
    connect(&m_presets, &PresetSummaries::updatedLater, this, [this] {
        m_arePresetsChanged = true;
        tellSoon();
    });
    connect(&rack.alerts(), &AlertList::changed, this, &EventFeed::tellSoon);
    connect(&rack.sequencer(), &Sequencer::changed, this, &EventFeed::tellSoon);
    connect(&rack, &Rack::started, this, [this](quint64, const Request &request) {
        if (request.sequence)
            m_arePresetsChanged |= m_failures.remove(request.sequence->name);
    });
    connect(&rack, &Rack::finished, this, &EventFeed::noteEnd);
    connect(&rack, &Rack::deviceChanged, this, [this](const QString &id) {
        m_changedDevices << id;
        tellSoon();
    });
}

void EventFeed::noteEnd(const Report &report)
{
    const std::optional<Sequence> &sequence = report.request.sequence;
    if (!sequence || report.isComplete() || report.wasStopped
        || std::ranges::count(m_rack.sequencer().running(), sequence->name, &RunningSequence::name)
               > 0)
        return;
    m_failures[sequence->name] = report.remarks(m_rack.config()).join(' ');
    m_arePresetsChanged = true;
    tellSoon();
}

void EventFeed::open(HttpExchange &exchange, const WebKey &key)
{
    if (m_streams.size() >= maxStreams) {
        exchange.answer(
            errorAnswer(Unavailable, tr("%1 event streams are open already.").arg(maxStreams)));
        return;
    }
    tell();
    m_streams.append({&exchange, key, exchange.request().peer});
    connect(&exchange, &QObject::destroyed, this, &EventFeed::close);
    exchange.stream(streamAnswer());
    exchange.write(stateEvent(key) + beatEvent());
    if (!m_beat.isActive())
        m_beat.start(beatPause);
    emit clientsChanged();
}

void EventFeed::close(const QObject *exchange)
{
    if (m_streams.removeIf([exchange](const Stream &each) { return each.exchange == exchange; })
        == 0)
        return;
    if (m_streams.isEmpty())
        m_beat.stop();
    emit clientsChanged();
}

void EventFeed::keepOnly(const QList<WebKey> &keys)
{
    for (const Stream &stream : QList(m_streams)) {
        if (!keys.contains(stream.key)) {
            stream.exchange->drop();
            close(stream.exchange);
        }
    }
}

QStringList EventFeed::clients() const
{
    QStringList names;
    for (const Stream &stream : m_streams)
        names << stream.peer + ' ' + stream.key.name;
    return names;
}

void EventFeed::tellSoon()
{
    if (!m_streams.isEmpty() && !m_soon.isActive())
        m_soon.start(0);
}

void EventFeed::rebuild()
{
    m_state = captureState(m_rack);
    m_changedDevices = {m_state.devices.keyBegin(), m_state.devices.keyEnd()};
    m_told.clear();
    m_presets.update();
}

void EventFeed::tell()
{
    const bool isAll = std::exchange(m_isAllChanged, false);
    if (isAll)
        rebuild();
    QByteArray news;
    const auto add = [this, &news](const QString &subject, const QByteArray &text) {
        if (std::exchange(m_told[subject], text) != text)
            news += text;
    };
    const QSet<QString> ids = std::exchange(m_changedDevices, {});
    for (const QString &id : ids) {
        if (!m_state.devices.contains(id) || !m_rack.device(id))
            continue;
        m_state.devices[id] = captureDevice(m_rack, id);
        if (!isAll)
            add("device " + id,
                eventText("device",
                          deviceDetail(m_state, *std::as_const(m_state.config).device(id))));
    }
    if ((std::exchange(m_arePresetsChanged, false) || !ids.isEmpty()) && !isAll)
        add("presets", eventText("presets", wrapped("presets", presets())));
    add("sequences",
        eventText("sequences", wrapped("sequences", sequenceList(m_rack.sequencer().running()))));
    add("alerts", eventText("alerts", alertsJson(m_rack.alerts().all())));
    QHash<QByteArray, QByteArray> states;
    for (const Stream &stream : std::as_const(m_streams)) {
        if (isAll && !states.contains(stream.key.hash))
            states[stream.key.hash] = stateEvent(stream.key);
        if (const QByteArray &text = isAll ? states[stream.key.hash] : news; !text.isEmpty())
            stream.exchange->write(text);
    }
}

Json EventFeed::presets() const
{
    Json list = Json::array();
    QSet<QString> unknown;
    for (const QString &id : m_state.devices.keys()) {
        if (!m_state.unknownStateReasons({id}).isEmpty())
            unknown << id;
    }
    const auto isUnknown = [&unknown](const QString &id) { return unknown.contains(id); };
    for (const PresetSummary &preset : m_presets.all()) {
        Json &json = list.children.emplace_back(wrapped("name", Json::string(preset.name)));
        json.append("sequence", Json::boolean(preset.isSequence));
        json.append("group", textOrNull(preset.group));
        json.append("confirm", Json::boolean(preset.confirm));
        json.append("live", Json::boolean(isLive(preset.changes, m_state)));
        json.append("known", Json::boolean(std::ranges::none_of(preset.devices, isUnknown)));
        json.append("failure", textOrNull(m_failures.value(preset.name)));
        json.append("trouble", textOrNull(preset.trouble));
    }
    return list;
}

QByteArray EventFeed::stateEvent(const WebKey &key) const
{
    Json devices = Json::array();
    for (const DeviceConfig *device : m_state.config.devices())
        devices.children.push_back(deviceDetail(m_state, *device));
    Json json = wrapped("key", Json::string(key.name));
    json.append("may", Json::string(keyword(key.may)));
    json.append("name", textOrNull(m_state.config.name));
    json.append("devices", std::move(devices));
    json.append("presets", presets());
    json.append("sequences", sequenceList(m_rack.sequencer().running()));
    json.append("alerts", alertsJson(m_rack.alerts().all()).children.front());
    return eventText("state", json);
}

QByteArray EventFeed::beatEvent() const
{
    Json json = wrapped("run", Json::string(m_run));
    json.append("now", moment(m_rack.clock().now()));
    return eventText("beat", json);
}

} // namespace rackpanel::web
