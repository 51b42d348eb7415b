#pragma once

#include "core/labels/label_sheet.h"
#include "core/presets/preset_file.h"

/// Files in the form of the Videohub protocol: pasted label blocks, and whole dumps. Their numbers
/// count from 0.
namespace rackpanel {

bool hasHubLabels(const QString &text);
Result<LabelSheet> readHubLabels(const QString &text, const QString &file);

bool isHubText(const QByteArray &bytes);
/// The ids of the switchers that could make the routes in the file.
QStringList switchersFitting(const QByteArray &bytes, const RackConfig &rack);
/// A preset with the file's name. `device` may be empty if only one switcher fits.
Result<Preset> presetOfHubText(const QByteArray &bytes, const QString &file, const RackConfig &rack,
                               const QString &device);

} // namespace rackpanel
