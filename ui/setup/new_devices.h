#pragma once

#include "core/room/adding.h"

namespace rackpanel::ui {

class EditDialog;

/// Adds the devices, and then accepts `dialog`. If one could be the successor of a removed device
/// that presets still name, it first asks whether it is.
void addNewDevices(EditDialog &dialog, const QList<NewDevice> &devices);

} // namespace rackpanel::ui
