#pragma once

class QWidget;

namespace rackpanel::ui {

void showAbout(QWidget *parent);

} // namespace rackpanel::ui
