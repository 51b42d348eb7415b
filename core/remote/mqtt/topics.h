#pragma once

#include "core/config/rack_config.h"

/// The names and payloads that other programs rely on.
namespace rackpanel::mqtt {

/// Escapes a device's id or a preset's name for use as one topic level. Different ids give
/// different results.
QString levelOf(const QString &id);
/// "T/device/ID"
QString deviceTopic(const QString &topic, const QString &id);
/// "T/device/ID/output/N" or "T/device/ID/relay/N"
QString channelTopic(const QString &topic, const DeviceConfig &device, int number);
/// "T/preset/NAME"
QString presetTopic(const QString &topic, const QString &name);
/// An input's name in Home Assistant: "3 Player", "3" or "Off".
QString optionOf(const DeviceConfig &device, int input);
/// A short hexadecimal hash of the text.
QString digestOf(const QString &text);

} // namespace rackpanel::mqtt
