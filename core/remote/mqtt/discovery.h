#pragma once

#include "core/config/rack_config.h"
#include "core/presets/preset_index.h"

#include <QJsonObject>

/// Home Assistant's MQTT discovery.
namespace rackpanel::mqtt {

/// The discovery topic of a device. `level` is levelOf(id), or empty for the rack itself.
QString configTopic(const QString &prefix, const QString &topic, const QString &level);

// The discovery payloads. Unless MqttConfig::control is set, none can send a command.
QJsonObject discoveryOf(const RackConfig &rack, const DeviceConfig &device);
QJsonObject discoveryOf(const RackConfig &rack, const PresetIndex &presets);

/// Whether a component that the payloads no longer have may belong to a preset that cannot be read.
bool mayBeOfUnreadPreset(const QString &key, const RackConfig &rack, const PresetIndex &presets);

} // namespace rackpanel::mqtt
