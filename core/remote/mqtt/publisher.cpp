#include "core/remote/mqtt/publisher.h"

#include "core/automation/schedule_record.h"
#include "core/base/text.h"
#include "core/commands/json_form.h"
#include "core/remote/mqtt/discovery.h"
#include "core/remote/mqtt/preset_states.h"
#include "core/remote/mqtt/topics.h"

#include <QDeadlineTimer>
#include <QJsonDocument>

namespace rackpanel::mqtt {

Publisher::Publisher(Rack &rack, ScheduleRecord &schedule, Link &link, QString oldPrefix)
    : m_rack(rack),
      m_schedule(schedule),
      m_link(link),
      m_topic(rack.config().mqtt.topic),
      m_prefix(rack.config().mqtt.prefix),
      m_oldPrefix(std::move(oldPrefix))
{
    for (QTimer *timer : {&m_soon, &m_afterRemoval, &m_afterRestart, &m_surveyEnd})
        timer->setSingleShot(true);
    m_soon.callOnTimeout(this, &Publisher::flush);
    m_afterRemoval.callOnTimeout(this, [this] {
        m_outdated += std::exchange(m_removing, {});
        flushSoon();
    });
    m_afterRestart.callOnTimeout(this, &Publisher::publishAll);
    m_surveyEnd.callOnTimeout(this, [this] {
        m_link.unsubscribe(std::exchange(m_surveyed, {}).values());
        emit discoveryChecked(std::exchange(m_unheard, {}).keys());
    });
    // The mirror follows the presets and devices, so their slots below need not ask for a flush.
    connect(&m_mirror, &RackMirror::changed, this, &Publisher::flushSoon);
    connect(&rack.sequencer(), &Sequencer::changed, this, &Publisher::flushSoon);
    connect(&schedule, &ScheduleRecord::changed, this, &Publisher::publishSchedule);
    connect(&rack, &Rack::configChanged, this, &Publisher::noteEdit);
    connect(&rack.presets(), &PresetCache::changed, this, [this] { m_outdated << QString(); });
    connect(&rack.alerts(), &AlertList::changed, this, &Publisher::publishAlerts);
    connect(&rack, &Rack::buttonChanged, this, &Publisher::publishButton);
    connect(&rack, &Rack::deviceChanged, this,
            [this](const QString &id) { m_changedDevices << id; });
    connect(&link, &Link::received, this, &Publisher::hear);
    if (!m_prefix.isEmpty())
        link.subscribe({m_prefix + "/status"});
    startOver();
}

void Publisher::startOver()
{
    m_surveyed.clear();
    // None of these may overlap a command's filter, or a broker could deliver the command twice.
    const QString any = m_topic + "/device/+/";
    survey({any + "status", any + "relay/+", any + "output/+", any + "output/+/label",
            m_topic + "/preset/+"});
    surveyConfigs({});
    for (const DeviceConfig *device : m_rack.config().devices())
        surveyConfigs(levelOf(device->id));
    publishAll();
}

void Publisher::survey(const QStringList &filters)
{
    for (const QString &filter : filters) {
        if (!m_surveyed.contains(filter))
            m_link.subscribe({filter});
        m_surveyed << filter;
    }
    m_surveyEnd.start(5s);
}

void Publisher::surveyConfigs(const QString &level)
{
    for (const QString &prefix : {m_prefix, m_oldPrefix}) {
        if (!prefix.isEmpty())
            survey({configTopic(prefix, m_topic, level)});
    }
}

void Publisher::hear(const Message &message)
{
    const QString &topic = message.topic;
    if (!m_prefix.isEmpty() && topic == m_prefix + "/status" && message.payload == "online"
        && !message.isRetained && !m_afterRestart.isActive())
        m_afterRestart.start(1s);
    if (const auto sent = m_unheard.constFind(topic); sent != m_unheard.cend()
                                                      && sent->size() == message.size
                                                      && sent->startsWith(message.payload))
        m_unheard.erase(sent);
    const QString devices = m_topic + "/device/";
    const bool isConfig = m_surveyed.contains(topic);
    const bool isDevice = topic.startsWith(devices) && !topic.endsWith("/set");
    const bool isPreset = topic.startsWith(m_topic + "/preset/");
    if (!message.isRetained || !(isConfig || isDevice || isPreset))
        return;
    if (!m_wanted.contains(topic)) {
        m_link.publish(topic, {}, true);
        if (isDevice)
            surveyConfigs(topic.mid(devices.size()).section('/', 0, 0));
    } else if (isConfig) {
        const QJsonObject old = QJsonDocument::fromJson(message.payload)["cmps"].toObject();
        for (const QString &key : old.keys()) {
            if (m_components[topic].contains(key))
                continue;
            m_components[topic][key] = old[key];
            for (const auto &[id, part] : m_parts.asKeyValueRange()) {
                if (part.topics.contains(topic))
                    m_outdated << id;
            }
            flushSoon();
        }
    }
}

void Publisher::flushSoon()
{
    if (!m_soon.isActive())
        m_soon.start(0);
}

void Publisher::noteEdit()
{
    const RackConfig &rack = m_rack.config();
    QSet<QString> removed(m_parts.keyBegin(), m_parts.keyEnd());
    const auto note = [&](const QString &id, const Shape &shape) {
        removed.remove(id);
        if (std::exchange(m_parts[id].shape, shape) != shape)
            m_outdated << id;
    };
    note({}, {rack.name, rack.mqtt.control, {}, nullptr, {}, {}});
    for (const DeviceConfig *device : rack.devices())
        note(device->id, {rack.name, rack.mqtt.control, device->title(), device->model,
                          device->labels, device->leadersLabels});
    // At once, since a new device may take over their topics.
    for (const QString &id : std::as_const(removed))
        publishPart(id);
    flushSoon();
}

void Publisher::publishAll()
{
    m_retained.clear();
    noteEdit();
    m_outdated.clear();
    publishPart({});
    for (const DeviceConfig *device : m_rack.config().devices())
        publishPart(device->id);
    publishPresets();
    // Last, so that nobody takes the states of an earlier run for current.
    retain(m_topic + "/status", "online");
    m_wanted.remove(m_topic + "/status");
}

void Publisher::flush()
{
    for (const QDeadlineTimer slice(3); !m_outdated.isEmpty() && !slice.hasExpired();) {
        const QString id = *m_outdated.cbegin();
        m_outdated.remove(id);
        publishPart(id);
    }
    if (!m_outdated.isEmpty())
        flushSoon();
    for (const QString &id : std::exchange(m_changedDevices, {})) {
        if (const DeviceConfig *device = m_rack.config().device(id))
            publishDevice(*device, true);
    }
    publishPresets();
}

void Publisher::publishPart(const QString &id)
{
    const RackConfig &rack = m_rack.config();
    const DeviceConfig *device = rack.device(id);
    const bool exists = id.isEmpty() || (device && device->id == id);
    QSet<QString> others = std::exchange(m_wanted, {});
    if (exists && !m_prefix.isEmpty())
        publishConfig(id, device ? discoveryOf(rack, *device)
                                 : discoveryOf(rack, m_rack.presets().index()));
    if (id.isEmpty()) {
        publishAlerts();
        publishSchedule();
    } else if (exists) {
        publishDevice(*device, true);
    }
    const QSet<QString> topics = std::exchange(m_wanted, std::move(others));
    m_wanted += topics;
    for (const QString &topic : std::exchange(m_parts[id].topics, topics) - topics) {
        retain(topic, {});
        m_wanted.remove(topic);
        m_retained.remove(topic);
        m_components.remove(topic);
        m_unheard.remove(topic);
    }
    if (!exists)
        m_parts.remove(id);
}

void Publisher::publishConfig(const QString &id, QJsonObject config)
{
    const QString topic = configTopic(m_prefix, m_topic, levelOf(id));
    QJsonObject components = config["cmps"].toObject();
    // Home Assistant keeps a component that is merely left out. To remove one, publish it once with
    // nothing but its platform.
    const QJsonObject old = std::exchange(m_components[topic], components);
    for (const QString &key : old.keys()) {
        if (components.contains(key))
            continue;
        if (mayBeOfUnreadPreset(key, m_rack.config(), m_rack.presets().index())) {
            components[key] = m_components[topic][key] = old[key];
            continue;
        }
        components[key] = QJsonObject{{"p", old[key]["p"]}};
        m_removing << id;
        m_afterRemoval.start(1s);
    }
    config["cmps"] = components;
    const QByteArray payload = QJsonDocument(config).toJson(QJsonDocument::Compact);
    // Home Assistant drops a state that is not yet an option, so resend states after a change.
    for (const QJsonValueRef component :
         m_retained.value(topic) == payload ? QJsonObject() : components)
        m_retained.remove(component.toObject()["state_topic"].toString());
    // A broker drops in silence what its access list or a size limit forbids.
    if (m_retained.value(topic) != payload && m_link.fits(topic, payload)) {
        m_unheard[topic] = payload;
        survey({topic});
    }
    retain(topic, payload);
}

void Publisher::publishDevice(const DeviceConfig &config, bool isKnown)
{
    const Device *device = m_rack.device(config.id);
    const bool isOnline = isKnown && device && device->isOnline();
    const QString status = deviceTopic(m_topic, config.id) + "/status";
    if (!isOnline)
        retain(status, "offline");
    for (int number = 1; number <= config.model->channels(); ++number) {
        constexpr int unknown = -1;
        const int value = isOnline ? device->reading(number).confirmed.value_or(unknown) : unknown;
        const QString topic = channelTopic(m_topic, config, number);
        if (value <= 0)
            retain(topic, value == unknown ? "unknown" : "off");
        else
            retain(topic, config.model->isSwitcher() ? QByteArray::number(value) : "on");
        if (config.model->isSwitcher())
            retain(topic + "/label", value == unknown ? "None" : optionOf(config, value).toUtf8());
    }
    if (isOnline)
        retain(status, "online");
}

void Publisher::publishAlerts()
{
    const QList<Alert> &alerts = m_rack.alerts().all();
    const auto payload = [&alerts](qsizetype longest) {
        Json json = wrapped("count", Json::number(alerts.size()));
        json.append("latest",
                    alerts.isEmpty() ? Json() : Json::string(alerts.last().toText().left(longest)));
        return jsonLine(json).trimmed().toUtf8();
    };
    // The count must get through, even to a broker that takes only short messages.
    const QString topic = m_topic + "/alerts";
    retain(topic, m_link.fits(topic, payload(-1)) ? payload(-1) : payload(40));
}

void Publisher::publishPresets()
{
    m_mirror.update();
    const QMap<QString, QByteArray> states = presetStates(m_rack, m_mirror);
    for (const auto &[name, state] : states.asKeyValueRange())
        retain(presetTopic(m_topic, name), state);
    // A sequence whose preset has gone keeps its topic only while it runs.
    for (const QString &name : std::exchange(m_presetNames, states.keys())) {
        if (!states.contains(name) && m_wanted.remove(presetTopic(m_topic, name)))
            retain(presetTopic(m_topic, name), {});
    }
}

void Publisher::publishSchedule()
{
    retain(m_topic + "/schedule", m_schedule.isPaused() ? "off" : "on");
}

qsizetype Publisher::largestUnheard() const
{
    qsizetype largest = 0;
    for (const auto &[topic, payload] : m_unheard.asKeyValueRange())
        largest = std::max(largest, Link::packetBytes(topic, payload));
    return largest;
}

void Publisher::publishButton(const QString &id, int button, bool down)
{
    // Automations act on these events, so skip presses that may predate a reconnection or a stall.
    const Device &card = *m_rack.device(id);
    if (card.isRead() && card.isSynchronised() && !m_rack.stalls().isRecovering())
        m_link.publish(deviceTopic(m_topic, id) + "/button/" + num(button),
                       down ? R"({"event_type": "pressed"})" : R"({"event_type": "released"})");
}

void Publisher::signOff()
{
    retain(m_topic + "/status", "offline");
    const QSet<QString> before = std::exchange(m_wanted, {});
    // The edit that ends the connection may also have removed a device or disabled discovery.
    const MqttConfig &now = m_rack.config().mqtt;
    const bool keepsConfigs = now.prefix == m_prefix || !now.doubts.isEmpty();
    m_wanted << m_topic + "/status" << m_topic + "/alerts" << m_topic + "/schedule";
    for (const QString &name : presetNames(m_rack.presets().index()))
        retain(presetTopic(m_topic, name), "unknown");
    if (keepsConfigs)
        m_wanted << configTopic(m_prefix, m_topic, {});
    for (const DeviceConfig *device : m_rack.config().devices()) {
        publishDevice(*device, false);
        if (keepsConfigs)
            m_wanted << configTopic(m_prefix, m_topic, levelOf(device->id));
    }
    for (const QString &topic : before - m_wanted)
        retain(topic, {});
}

void Publisher::clearAll()
{
    m_link.publish(m_topic + "/status", {}, true);
    for (const QString &topic : std::as_const(m_wanted))
        m_link.publish(topic, {}, true);
}

void Publisher::retain(const QString &topic, const QByteArray &payload)
{
    if (!payload.isEmpty())
        m_wanted << topic;
    if (std::exchange(m_retained[topic], payload) != payload || payload.isEmpty())
        m_link.publish(topic, payload, true);
}

} // namespace rackpanel::mqtt
