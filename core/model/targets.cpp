#include "core/model/targets.h"

#include "core/config/rack_config.h"

namespace rackpanel {

Targets::Targets(const QList<Change> &changes, const RackConfig &rack)
{
    for (const Change &change : changes) {
        if (const auto *route = change.as<Route>())
            add(change.terminal(), route->input);
        if (change.isRelayOff() || change.as<ToggleRelay>())
            add(change.terminal(), 0);
        if (change.as<FactoryReset>()) {
            for (const int relay : k8090::allRelays.numbers())
                add({change.device, relay}, 0);
        }
        if (!change.mayPowerOn())
            continue;
        add(change.terminal(), 1);
        const DeviceConfig *card = rack.device(change.device);
        if (const Interlock *group = card ? card->interlockOf(change.number) : nullptr) {
            for (const int other : (group->relays - ChannelSet{change.number}).numbers())
                add({change.device, other}, 0);
        }
    }
}

void Targets::add(const ChannelId &terminal, int state)
{
    if (!m_states.contains(terminal, state))
        m_states.insert(terminal, state);
}

bool Targets::overlap(const Targets &other) const
{
    return std::any_of(m_states.keyBegin(), m_states.keyEnd(),
                       [&other](const ChannelId &terminal) { return other.sets(terminal); });
}

bool Targets::contradict(const Targets &other) const
{
    for (const auto &[terminal, state] : m_states.asKeyValueRange()) {
        if (other.m_states.count(terminal) > other.m_states.count(terminal, state))
            return true;
    }
    return false;
}

} // namespace rackpanel
