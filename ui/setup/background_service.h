#pragma once

class QWidget;

/// Rack > Keep Running in the Background.
namespace rackpanel::ui {

class Desk;

bool runsInBackground(const Desk &desk);
/// Says how it went, in a notice or, where there is something to copy, in a dialog.
void setRunsInBackground(Desk &desk, bool on, QWidget *parent);

} // namespace rackpanel::ui
