#pragma once

#include "ui/controller/settings.h"
#include "ui/style/theme.h"
#include "ui/window/rack_session.h"

namespace rackpanel::ui {

Appearance savedAppearance();
QStringList recentRacks();
void rememberRack(const QString &path);

/// Writes a rack file that nobody holds. A file that was there is kept under another name.
Result<> createRackFile(const QString &path, const RackConfig &config,
                        const RackSession::Opener &opener);
/// Copies the presets to the rack at `path`, except those whose names are taken there.
/// Returns a line for each that was not copied.
QStringList copyPresets(PresetLibrary &presets, const QString &path);

} // namespace rackpanel::ui
