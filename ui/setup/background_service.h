#pragma once

class QWidget;

/// Rack > Keep Running in the Background.
namespace rackpanel::ui {

class WindowController;

bool runsInBackground(const WindowController &controller);
/// Says how it went, in a notice or, where there is something to copy, in a dialog.
void setRunsInBackground(WindowController &controller, bool on, QWidget *parent);

} // namespace rackpanel::ui
