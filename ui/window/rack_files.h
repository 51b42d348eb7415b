#pragma once

#include "ui/controller/settings.h"
#include "ui/style/theme.h"

namespace rackpanel::ui {

Appearance savedAppearance();
QStringList recentRacks();
void rememberRack(const QString &path);

} // namespace rackpanel::ui
