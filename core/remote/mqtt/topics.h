#pragma once

#include "core/config/rack_config.h"

/// The names and payloads that other programs rely on.
namespace rackpanel::mqtt {

/// A device's id as one level of a topic. No two ids give the same.
QString levelOf(const QString &id);
/// "T/device/ID"
QString deviceTopic(const QString &topic, const QString &id);
/// "T/device/ID/output/N" or "T/device/ID/relay/N"
QString channelTopic(const QString &topic, const DeviceConfig &device, int number);
/// "3 Player", "3" or "Off"
QString optionOf(const DeviceConfig &device, int input);
/// Letters and digits that stand for the text.
QString digestOf(const QString &text);

} // namespace rackpanel::mqtt
