#pragma once

#include "ui/style/theme.h"

#include <QSettings>

#include <memory>

namespace rackpanel::ui {

/// Where the window keeps its layout and recent racks.
std::unique_ptr<QSettings> windowSettings();
/// windowSettings(), within the group of one rack file.
std::unique_ptr<QSettings> rackSettings(const QString &rackFile);

Appearance savedAppearance();
QStringList recentRacks();
void rememberRack(const QString &path);

} // namespace rackpanel::ui
