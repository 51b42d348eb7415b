#pragma once

#include "core/config/rack_config.h"

#include <QJsonObject>

/// What makes a rack appear in Home Assistant.
namespace rackpanel::mqtt {

/// Where the config is of the device with this level. The rack itself, with its presets, has none.
QString configTopic(const QString &prefix, const QString &topic, const QString &level);

/// By topic. Without `control`, nothing is offered that would send a command.
QMap<QString, QJsonObject> discoveryConfigs(const RackConfig &rack, const QStringList &presets);

} // namespace rackpanel::mqtt
