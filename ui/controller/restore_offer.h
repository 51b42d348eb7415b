#pragma once

namespace rackpanel::ui {

class WindowController;

/// From now on, a notice offers to switch on again the relays that a card has lost in a power cut.
void offerRestoring(WindowController &controller);

} // namespace rackpanel::ui
