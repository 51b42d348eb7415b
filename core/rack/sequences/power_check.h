#pragma once

#include "core/model/change.h"

#include <QSet>

#include <functional>

/// Whether the relays that a sequence has switched on still have power.
namespace rackpanel {

class Rack;

/// `done` runs once, perhaps before this returns.
void readCardsOf(const QSet<ChannelId> &relays, const Rack &rack,
                 const std::function<void()> &done);
/// Empty unless one of the relays has lost power, or may have.
QString powerTrouble(const QSet<ChannelId> &poweredOn, const Rack &rack);

} // namespace rackpanel
