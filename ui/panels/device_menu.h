#pragma once

#include "ui/controller/window_controller.h"

class QMenu;

/// What the panel, the sidebar and the menu bar all offer for one device. `inside` is any widget
/// of the rack's view; dialogs belong to that view, and end with it.
namespace rackpanel::ui {

void fillDeviceMenu(QMenu &menu, WindowController &controller, const QString &id, QWidget *inside);
void showFrontPanel(WindowController &controller, const QString &id, QWidget *inside);

} // namespace rackpanel::ui
