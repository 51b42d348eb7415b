#pragma once

class QWidget;

namespace rackpanel::ui {

void showKeysAndMarks(QWidget *parent);
void showAbout(QWidget *parent);

} // namespace rackpanel::ui
