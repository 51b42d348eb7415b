#pragma once

namespace rackpanel::ui {

class WindowController;

/// Posts a notice for each failure, and withdraws it when it no longer matters.
void tellOfResults(WindowController &controller);

} // namespace rackpanel::ui
