#pragma once

class QWidget;

/// Implements the menu item Rack > Keep Running in the Background.
namespace rackpanel::ui {

class WindowController;

bool runsInBackground(const WindowController &controller);
/// Reports success in a notice, and failure in a dialog whose text can be copied.
void setRunsInBackground(WindowController &controller, bool on, QWidget *parent);

} // namespace rackpanel::ui
