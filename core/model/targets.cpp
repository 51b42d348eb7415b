#include "core/model/targets.h"

#include "core/config/rack_config.h"

namespace rackpanel {
namespace {

/// Calls `set` with each output or relay that the change sets, and its state.
template <typename Set>
void forEachTarget(const Change &change, const RackConfig &rack, const Set &set)
{
    if (const auto *route = change.as<Route>())
        set(change.channelId(), route->input);
    ChannelSet offs = change.as<FactoryReset>() ? k8090::allRelays : ChannelSet();
    if (change.isRelayOff() || change.as<ToggleRelay>())
        offs.insert(change.number);
    const DeviceConfig *card = change.mayPowerOn() ? rack.device(change.device) : nullptr;
    if (const Interlock *group = card ? card->interlockOf(change.number) : nullptr)
        offs = offs | (group->relays - ChannelSet{change.number});
    for (const int relay : offs.numbers())
        set({change.device, relay}, 0);
    if (change.mayPowerOn())
        set(change.channelId(), 1);
}

} // namespace

Targets::Targets(const QList<Change> &changes, const RackConfig &rack)
{
    for (const Change &change : changes) {
        forEachTarget(change, rack, [this](const ChannelId &channel, int state) {
            if (!m_states.contains(channel, state))
                m_states.insert(channel, state);
        });
    }
}

bool Targets::overlap(const Targets &other) const
{
    return std::any_of(m_states.keyBegin(), m_states.keyEnd(),
                       [&other](const ChannelId &channelId) { return other.sets(channelId); });
}

bool Targets::contradicts(const Change &change, const RackConfig &rack) const
{
    bool differs = false;
    forEachTarget(change, rack, [&](const ChannelId &channel, int state) {
        differs |= m_states.count(channel) > m_states.count(channel, state);
    });
    return differs;
}

Effects effectsOf(const QList<Change> &changes, const RackConfig &rack)
{
    Effects effects;
    for (const Change &change : changes) {
        forEachTarget(change, rack, [&](const ChannelId &channel, int state) {
            int &effect = effects[channel];
            const bool isPulse = state == 1 ? change.as<StartTimer>() != nullptr
                                            : change.isRelayOff() && effect != 0;
            effect = isPulse ? pulsed : state;
        });
    }
    return effects;
}

} // namespace rackpanel
