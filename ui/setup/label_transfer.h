#pragma once

class QWidget;

namespace rackpanel::ui {

class Desk;

/// Asks for a file, and shows what it would change before changing it.
void importLabels(Desk &desk, QWidget *parent);
void exportLabels(Desk &desk, QWidget *parent);

} // namespace rackpanel::ui
