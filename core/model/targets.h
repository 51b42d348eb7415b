#pragma once

#include "core/model/change.h"

#include <QHash>

namespace rackpanel {

/// The states that some changes put outputs and relays in: an input, or 1 for on and 0 for off.
/// Includes the relays that an interlock switches off. A toggle counts as both on and off.
class Targets
{
public:
    Targets() = default;
    Targets(const QList<Change> &changes, const RackConfig &rack);

    bool isEmpty() const { return m_states.isEmpty(); }
    bool sets(const ChannelId &channelId) const { return m_states.contains(channelId); }
    /// Whether the two set any output or relay in common.
    bool overlap(const Targets &other) const;
    /// Whether the change sets any of these outputs and relays to another state.
    bool contradicts(const Change &change, const RackConfig &rack) const;

private:
    QMultiHash<ChannelId, int> m_states;
};

/// The state in which some changes leave each output and relay. It is as in Targets, or else
/// `pulsed`: on for a while, and then off.
using Effects = QHash<ChannelId, int>;
inline constexpr int pulsed = -1;
Effects effectsOf(const QList<Change> &changes, const RackConfig &rack);

} // namespace rackpanel
