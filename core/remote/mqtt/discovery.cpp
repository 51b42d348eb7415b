#include "core/remote/mqtt/discovery.h"

#include "core/base/text.h"
#include "core/protocol/switcher_codec.h"
#include "core/remote/mqtt/preset_states.h"
#include "core/remote/mqtt/topics.h"

#include <QJsonArray>

namespace rackpanel::mqtt {
namespace {

QString objectId(const QString &topic, const QString &level)
{
    return "rackpanel_" + digestOf(topic) + (level.isEmpty() ? QString() : '_' + digestOf(level));
}

/// Home Assistant drops the whole message for any other key at its root.
QJsonObject discoveryConfig(const QString &object, const QString &room, QJsonObject device,
                            const QStringList &statusTopics, QJsonObject components)
{
    QJsonArray availability;
    for (const QString &status : statusTopics)
        availability << QJsonObject{{"topic", status}};
    for (const QString &key : components.keys()) {
        QJsonObject component = components[key].toObject();
        component["unique_id"] = object + '_' + key;
        components[key] = component;
    }
    device["ids"] = object;
    if (!room.isEmpty())
        device["suggested_area"] = room;
    return {{"dev", device},
            {"o", QJsonObject{{"name", "Rackpanel"}}},
            {"availability", availability},
            {"availability_mode", "all"},
            {"cmps", components}};
}

QJsonObject outputComponent(const MqttConfig &mqtt, const DeviceConfig &device,
                            const QString &topic)
{
    QJsonObject component{{"p", mqtt.control ? "select" : "sensor"},
                          {"state_topic", topic + "/label"}};
    if (!mqtt.control)
        return component;
    QJsonArray options;
    for (int input = 1; input <= device.model->inputs; ++input)
        options << optionOf(device, input);
    if (device.model->hasOff())
        options << optionOf(device, offInput);
    component["options"] = options;
    component["command_topic"] = topic + "/set";
    return component;
}

QJsonObject onOffComponent(const MqttConfig &mqtt, const QString &topic, QJsonObject component)
{
    component["p"] = mqtt.control ? "switch" : "binary_sensor";
    component["state_topic"] = topic;
    component["payload_on"] = "on";
    component["payload_off"] = "off";
    if (mqtt.control)
        component["command_topic"] = topic + "/set";
    return component;
}

QJsonObject relayComponent(const MqttConfig &mqtt, const QString &topic)
{
    // Home Assistant ignores "unknown" and keeps the old state, so the template maps it to None.
    return onOffComponent(mqtt, topic,
                          {{"value_template", "{{ 'None' if value == 'unknown' else value }}"}});
}

QJsonObject alertsComponent(const MqttConfig &mqtt)
{
    // The count and the latest text are attributes, since a state may have only 255 characters.
    return {{"p", "binary_sensor"},
            {"name", Text::tr("Alerts")},
            {"device_class", "problem"},
            {"state_topic", mqtt.topic + "/alerts"},
            {"value_template", "{{ 'ON' if value_json.count > 0 else 'OFF' }}"},
            {"json_attributes_topic", mqtt.topic + "/alerts"}};
}

/// A switch that is refused only springs back, so this says why.
QJsonObject resultComponent(const MqttConfig &mqtt)
{
    return {{"p", "sensor"},
            {"name", Text::tr("Last command")},
            {"state_topic", mqtt.topic + "/result"},
            {"value_template", "{{ 'OK' if value_json.ok else value_json.error[:255] }}"},
            {"force_update", true}};
}

QJsonObject rackComponents(const MqttConfig &mqtt, const PresetIndex &presets)
{
    QJsonObject components{
        {"alerts", alertsComponent(mqtt)},
        {mqtt.control ? "schedule" : "schedule_state",
         onOffComponent(mqtt, mqtt.topic + "/schedule", {{"name", Text::tr("Schedule")}})}};
    if (!mqtt.control)
        return components;
    components["result"] = resultComponent(mqtt);
    for (const QString &name : presetNames(presets))
        components["preset_" + digestOf(nameKey(name))] =
            QJsonObject{{"p", "scene"},
                        {"name", printable(name)},
                        {"command_topic", mqtt.topic + "/recall"},
                        {"payload_on", name}};
    for (const PresetIndex::Entry &entry : presets.entries()) {
        if (entry.preset && entry.preset->isSequence())
            components["stop_" + digestOf(nameKey(entry.name))] =
                QJsonObject{{"p", "button"},
                            {"name", Text::tr("Stop %1").arg(printable(entry.name))},
                            {"command_topic", mqtt.topic + "/stop"},
                            {"payload_press", entry.name}};
    }
    return components;
}

QJsonObject componentsOf(const MqttConfig &mqtt, const DeviceConfig &device)
{
    QJsonObject components;
    const bool isSwitcher = device.model->isSwitcher();
    for (int number = 1; number <= device.model->channels(); ++number) {
        const QString topic = channelTopic(mqtt.topic, device, number);
        const QString label = printable(device.label(device.channelKind(), number)).simplified();
        QJsonObject component =
            isSwitcher ? outputComponent(mqtt, device, topic) : relayComponent(mqtt, topic);
        component["name"] =
            !label.isEmpty()
                ? label
                : (isSwitcher ? Text::tr("Output %1") : Text::tr("Relay %1")).arg(number);
        // A component cannot change its platform, so the read-only variant needs its own key.
        components[keyword(device.channelKind()) + '_' + num(number)
                   + (mqtt.control ? "" : "_state")] = component;
        if (!isSwitcher)
            components["button_" + num(number)] = QJsonObject{
                {"p", "event"},
                {"name", Text::tr("Button %1").arg(number)},
                {"device_class", "button"},
                {"state_topic", deviceTopic(mqtt.topic, device.id) + "/button/" + num(number)},
                {"event_types", QJsonArray{"pressed", "released"}}};
    }
    return components;
}

} // namespace

QString configTopic(const QString &prefix, const QString &topic, const QString &level)
{
    return prefix + "/device/" + objectId(topic, level) + "/config";
}

QJsonObject discoveryOf(const RackConfig &rack, const DeviceConfig &device)
{
    const MqttConfig &mqtt = rack.mqtt;
    return discoveryConfig(objectId(mqtt.topic, levelOf(device.id)), printable(rack.name),
                           {{"name", printable(device.title())},
                            {"mf", device.model->maker},
                            {"mdl", device.model->name}},
                           {mqtt.topic + "/status", deviceTopic(mqtt.topic, device.id) + "/status"},
                           componentsOf(mqtt, device));
}

QJsonObject discoveryOf(const RackConfig &rack, const PresetIndex &presets)
{
    const MqttConfig &mqtt = rack.mqtt;
    const QString room = printable(rack.name);
    return discoveryConfig(objectId(mqtt.topic, {}), room,
                           {{"name", room.isEmpty() ? mqtt.topic : room}, {"mdl", "Rackpanel"}},
                           {mqtt.topic + "/status"}, rackComponents(mqtt, presets));
}

bool mayBeOfUnreadPreset(const QString &key, const RackConfig &rack, const PresetIndex &presets)
{
    const bool isStop = key.startsWith("stop_");
    const auto isUnread = [isStop](const PresetIndex::Entry &entry) {
        return isStop ? !entry.preset : entry.nameIsGuess && !entry.wasReadable;
    };
    return rack.mqtt.control && (isStop || key.startsWith("preset_"))
           && (!presets.isScanned() || std::ranges::any_of(presets.entries(), isUnread));
}

} // namespace rackpanel::mqtt
