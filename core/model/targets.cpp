#include "core/model/targets.h"

#include "core/config/rack_config.h"

namespace rackpanel {

Targets::Targets(const QList<Change> &changes, const RackConfig &rack)
{
    for (const Change &change : changes) {
        if (const auto *route = change.as<Route>())
            add(change.channelId(), route->input);
        if (change.isRelayOff() || change.as<ToggleRelay>())
            add(change.channelId(), 0);
        if (change.as<FactoryReset>()) {
            for (const int relay : k8090::allRelays.numbers())
                add({change.device, relay}, 0);
        }
        if (!change.mayPowerOn())
            continue;
        add(change.channelId(), 1);
        const DeviceConfig *card = rack.device(change.device);
        if (const Interlock *group = card ? card->interlockOf(change.number) : nullptr) {
            for (const int other : (group->relays - ChannelSet{change.number}).numbers())
                add({change.device, other}, 0);
        }
    }
}

void Targets::add(const ChannelId &channelId, int state)
{
    if (!m_states.contains(channelId, state))
        m_states.insert(channelId, state);
}

bool Targets::overlap(const Targets &other) const
{
    return std::any_of(m_states.keyBegin(), m_states.keyEnd(),
                       [&other](const ChannelId &channelId) { return other.sets(channelId); });
}

bool Targets::contradict(const Targets &other) const
{
    return std::any_of(
        m_states.keyValueBegin(), m_states.keyValueEnd(), [&other](const auto &each) {
            return other.m_states.count(each.first) > other.m_states.count(each.first, each.second);
        });
}

} // namespace rackpanel
