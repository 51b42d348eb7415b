#pragma once

namespace rackpanel::ui {

class Desk;

/// From now on, a notice offers to switch on again the relays that a card has lost in a power cut.
void offerRestoring(Desk &desk);

} // namespace rackpanel::ui
