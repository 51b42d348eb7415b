#pragma once

#include "ui/controller/window_controller.h"

namespace rackpanel::ui {

/// Edits a preset, or without one saves the rack's state as a new one. It needs no device to be
/// online.
void editPreset(WindowController &controller, const std::optional<Preset> &preset, QWidget *parent);

} // namespace rackpanel::ui
