#pragma once

#include <QString>

namespace rackpanel::ui {

inline constexpr const char *firstManualPage = "getting-started.md";

/// Shows a page of docs/, such as "setup.md#installing". There is one such window, and no dialog
/// blocks it.
void showManual(const QString &page);
void closeManual();

} // namespace rackpanel::ui
