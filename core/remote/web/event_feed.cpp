#include "core/remote/web/event_feed.h"

#include "core/base/text.h"
#include "core/commands/json_form.h"
#include "core/model/comparison.h"
#include "core/remote/web/answers.h"
#include "core/remote/web/event_json.h"
#include "core/remote/web/preset_access.h"

namespace rackpanel::web {
namespace {

QByteArray eventText(const QByteArray &name, const Json &data)
{
    return "event: " + name + "\ndata: " + jsonLine(data).toUtf8() + '\n';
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
    connect(&m_mirror, &RackMirror::changed, this, &EventFeed::tellSoon);
    connect(&rack.alerts(), &AlertList::changed, this, &EventFeed::tellSoon);
    connect(&rack.sequencer(), &Sequencer::changed, this, &EventFeed::tellSoon);
    connect(&rack, &Rack::started, this, [this](quint64, const Request &request) {
        if (request.sequence)
            m_areFailuresChanged |= m_failures.remove(request.sequence->name);
    });
    connect(&rack, &Rack::finished, this, &EventFeed::noteEnd);
}

void EventFeed::noteEnd(const Report &report)
{
    const std::optional<Sequence> &sequence = report.request.sequence;
    if (!sequence || report.isComplete() || report.wasStopped
        || std::ranges::count(m_rack.sequencer().running(), sequence->name, &RunningSequence::name)
               > 0)
        return;
    m_failures[sequence->name] = {report.remarks(m_rack.config()).join(' '), briefFailure(report)};
    m_areFailuresChanged = true;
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
    m_streams.append({&exchange, key});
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
        names << stream.exchange->request().peer + ' ' + stream.key.name;
    return names;
}

void EventFeed::tellSoon()
{
    if (!m_streams.isEmpty() && !m_soon.isActive())
        m_soon.start(0);
}

void EventFeed::tell()
{
    const RackMirror::Changes changes = m_mirror.update();
    const RackState &state = m_mirror.state();
    if (changes.isAll)
        m_told.clear();
    // By the keys' group. Keys without one hear everything.
    QHash<QString, QByteArray> news{{{}, {}}};
    for (const Stream &stream : std::as_const(m_streams))
        news[stream.key.group];
    const auto add = [this, &news](const QString &group, const QString &subject,
                                   const QByteArray &text) {
        if (std::exchange(m_told[group][subject], text) != text)
            news[group] += text;
    };
    for (const QString &id : changes.devices)
        add({}, "device " + id, eventText("device", deviceDetail(state, *state.config.device(id))));
    const bool tellsPresets =
        (std::exchange(m_areFailuresChanged, false) || changes.affectsPresets) && !changes.isAll;
    for (const QString &group : news.keys()) {
        if (tellsPresets)
            add(group, "presets", eventText("presets", wrapped("presets", presets(group))));
        add(group, "sequences", eventText("sequences", wrapped("sequences", sequences(group))));
    }
    add({}, "alerts", eventText("alerts", alertsJson(m_rack.alerts().all())));
    // What a group without streams was told would be out of date when it next has one.
    m_told.removeIf([&news](const auto &each) { return !news.contains(each.key()); });

    QHash<QByteArray, QByteArray> states;
    for (const Stream &stream : std::as_const(m_streams)) {
        if (changes.isAll && !states.contains(stream.key.hash))
            states[stream.key.hash] = stateEvent(stream.key);
        if (const QByteArray &text =
                changes.isAll ? states[stream.key.hash] : news[stream.key.group];
            !text.isEmpty())
            stream.exchange->write(text);
    }
}

Json EventFeed::presets(const QString &group) const
{
    Json list = Json::array();
    const RackState &state = m_mirror.state();
    const QSet<QString> unknown = devicesOfUnknownState(state);
    for (const PresetSummary &preset : m_mirror.presets()) {
        if (!group.isEmpty() && !sameName(preset.group, group))
            continue;
        const Failure failure = m_failures.value(preset.name);
        const QString trouble = preset.trouble.isEmpty()
                                    ? checkSettingsHeld(preset.settings, state).error().text
                                    : preset.trouble;
        Json &json = list.children.emplace_back(wrapped("name", Json::string(preset.name)));
        json.append("sequence", Json::boolean(preset.isSequence));
        json.append("live", Json::boolean(isLive(preset.changes, state)));
        json.append("known", Json::boolean(preset.isKnown(unknown)));
        json.append("failure", textOrNull(group.isEmpty() ? failure.whole : failure.brief));
        json.append("trouble",
                    textOrNull(group.isEmpty() || trouble.isEmpty() ? trouble : briefTrouble()));
        json.append("group", textOrNull(preset.group));
        json.append("confirm", Json::boolean(preset.confirm));
    }
    return list;
}

Json EventFeed::sequences(const QString &group) const
{
    Json list = Json::array();
    for (const RunningSequence &each : m_rack.sequencer().running()) {
        if (!isOpenTo(group, each, m_rack.presets().index()))
            continue;
        Json &json = list.children.emplace_back(wrapped("name", Json::string(each.name)));
        json.append("step", Json::number(each.step));
        json.append("steps", Json::number(each.steps));
        // A step's text names devices, and perhaps other presets.
        json.append("text", Json::string(group.isEmpty() ? each.text : QString()));
        json.append("ends", each.waitEnds ? moment(*each.waitEnds) : Json());
    }
    return list;
}

QByteArray EventFeed::stateEvent(const WebKey &key) const
{
    const RackState &state = m_mirror.state();
    const bool seesAll = key.group.isEmpty();
    Json devices = Json::array();
    for (const DeviceConfig *device :
         seesAll ? state.config.devices() : QList<const DeviceConfig *>())
        devices.children.push_back(deviceDetail(state, *device));
    Json json = wrapped("key", Json::string(key.name));
    json.append("may", Json::string(keyword(key.may)));
    json.append("devices", std::move(devices));
    json.append("presets", presets(key.group));
    json.append("sequences", sequences(key.group));
    json.append("alerts",
                seesAll ? alertsJson(m_rack.alerts().all()).children.front() : Json::array());
    json.append("name", textOrNull(state.config.name));
    json.append("group", textOrNull(key.group));
    return eventText("state", json);
}

QByteArray EventFeed::beatEvent() const
{
    Json json = wrapped("run", Json::string(m_run));
    json.append("now", moment(m_rack.clock().now()));
    return eventText("beat", json);
}

} // namespace rackpanel::web
