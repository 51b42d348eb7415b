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
    /// Whether the two set any output or relay to different states.
    bool contradict(const Targets &other) const;

private:
    void add(const ChannelId &channelId, int state);

    QMultiHash<ChannelId, int> m_states;
};

} // namespace rackpanel
