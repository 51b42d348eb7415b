#pragma once

namespace rackpanel {

class Rack;

/// Puts what happens in the rack into words in its activity log, for as long as the rack lives.
void narrate(Rack &rack);

} // namespace rackpanel
