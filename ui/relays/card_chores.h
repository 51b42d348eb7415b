#pragma once

#include "ui/controller/device_handle.h"

namespace rackpanel::ui {

/// Adds Copy to Other Cards… and Factory Reset….
void addCardChores(QMenu &menu, const DeviceHandle &card, QWidget *owner);

} // namespace rackpanel::ui
