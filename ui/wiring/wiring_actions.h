#pragma once

#include "core/room/references.h"

class QMenu;
class QWidget;

namespace rackpanel::ui {

class WindowController;

/// Adds Used By…, and for an input, output or relay Swap With…. Operator mode has neither.
void addWiringActions(QMenu &menu, WindowController &controller, const Subject &subject,
                      QWidget *inside);
void showUsesOfPreset(WindowController &controller, const QString &name, QWidget *inside);

} // namespace rackpanel::ui
