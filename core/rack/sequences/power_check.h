#pragma once

#include "core/model/change.h"

#include <QSet>

/// Whether the relays that a sequence has switched on still have power.
namespace rackpanel {

class Rack;

/// Empty unless one of the relays has lost power, or may have.
QString powerTrouble(const QSet<ChannelId> &poweredOn, const Rack &rack);

} // namespace rackpanel
