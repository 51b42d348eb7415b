#pragma once

namespace rackpanel::ui {

class WindowController;

/// Posts a notice after each power cut at a card, offering to switch its relays back on.
void offerRestoring(WindowController &controller);

} // namespace rackpanel::ui
