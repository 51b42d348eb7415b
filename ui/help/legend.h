#pragma once

class QMainWindow;

namespace rackpanel::ui {

/// Lists the window's keys, and draws the marks of the grid.
void showLegend(QMainWindow &window);

} // namespace rackpanel::ui
