#pragma once

#include <functional>

class QWidget;

/// Implements the menu item Rack > Keep Running in the Background.
namespace rackpanel::ui {

class WindowController;

bool runsInBackground(const WindowController &controller);
/// Reports failure in a dialog whose text can be copied, and success in a notice. `then` runs once
/// the service is on, unless that notice has a warning to read.
void setRunsInBackground(
    WindowController &controller, bool on, QWidget *parent,
    const std::function<void()> &then = [] {});

} // namespace rackpanel::ui
