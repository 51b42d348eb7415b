#pragma once

class QWidget;

namespace rackpanel::ui {

class WindowController;

/// Asks for a file, and shows what it would change before changing it.
void importLabels(WindowController &controller, QWidget *parent);
void exportLabels(WindowController &controller, QWidget *parent);

} // namespace rackpanel::ui
