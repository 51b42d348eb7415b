#pragma once

#include "core/config/rack_config.h"

#include <QJsonObject>

/// Home Assistant's MQTT discovery.
namespace rackpanel::mqtt {

/// The discovery topic of a device. `level` is levelOf(id), or empty for the rack itself.
QString configTopic(const QString &prefix, const QString &topic, const QString &level);

/// The discovery payloads by topic. Unless MqttConfig::control is set, none can send a command.
QMap<QString, QJsonObject> discoveryConfigs(const RackConfig &rack, const QStringList &presets);

} // namespace rackpanel::mqtt
