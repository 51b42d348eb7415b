#pragma once

#include "ui/controller/window_controller.h"

class QComboBox;

namespace rackpanel::ui {

/// Edits one step of a sequence, and hands it to `then` unless that is cancelled.
void editStep(WindowController &controller, const PresetStep &step, QWidget *parent,
              const std::function<void(const PresetStep &)> &then);

/// A choice of the rack's presets, whose data are their names. `current` is kept even if it is
/// not among them.
QComboBox *createPresetBox(const WindowController &controller, const QString &current);

} // namespace rackpanel::ui
