#include "core/automation/late_runs.h"

#include "core/config/rack_config.h"
#include "core/model/targets.h"

namespace rackpanel {

namespace {

using ChangeTest = std::function<bool(const Change &)>;

QList<Change> leaveOutWhere(Request &request, const ChangeTest &isLeftOut)
{
    QList<Change> leftOut;
    std::ranges::copy_if(request.allChanges(), std::back_inserter(leftOut), isLeftOut);
    request.changes.removeIf(isLeftOut);
    if (!request.sequence)
        return leftOut;
    for (Sequence::Step &step : request.sequence->steps) {
        step.followed -=
            static_cast<int>(std::ranges::count_if(step.changes.last(step.followed), isLeftOut));
        step.changes.removeIf(isLeftOut);
    }
    return leftOut;
}

QList<Change> leaveOutAll(Request &request)
{
    return leaveOutWhere(request, [](const Change &) { return true; });
}

/// The same for each level of one output.
ChannelId onLeader(const Change &change, const RackConfig &rack)
{
    const DeviceConfig *device = rack.device(change.device);
    return {device && !device->follows.isEmpty() ? device->follows : change.device, change.number};
}

} // namespace

void LaterRuns::add(const QList<Change> &changes, bool willAct)
{
    for (Change change : changes) {
        if (change.isSetting())
            continue;
        // A timer that was missed would have left its relay off.
        if (change.as<StartTimer>() && !willAct)
            change.action = SwitchRelay{false};
        m_latest[change.channelId()] = change;
        if (willAct)
            m_toBeSet << change.channelId();
    }
}

QList<Change> LaterRuns::leaveOutSuperseded(Request &request, const RackConfig &rack) const
{
    const Targets later(m_latest.values(), rack);
    const auto isContradicted = [&](const Change &change) {
        return Targets({change}, rack).contradict(later);
    };
    const auto isSuperseded = [&](const Change &change) {
        return (!change.isSetting() && m_toBeSet.contains(change.channelId()))
               || isContradicted(change);
    };
    if (!request.sequence)
        return leaveOutWhere(request, isSuperseded);

    const QList<Change> all = request.allChanges();
    const auto endsIt = [&, repeats = request.sequence->repeats](const Change &change) {
        return (repeats || change.mayPowerOn()) && isContradicted(change);
    };
    if (std::ranges::all_of(all, isSuperseded) || std::ranges::any_of(all, endsIt))
        return leaveOutAll(request);
    return leaveOutWhere(request, isContradicted);
}

QList<Change> leaveOutUndoing(Request &request, const RackConfig &rack, const ChangeTest &wouldUndo)
{
    QSet<ChannelId> channels;
    QSet<QString> cardsLeftOn;
    for (const Change &change : request.allChanges()) {
        if (!wouldUndo(change))
            continue;
        if (request.sequence && (!change.as<Route>() || request.sequence->repeats))
            return leaveOutAll(request);
        channels << onLeader(change, rack);
        if (change.isRelayOff())
            cardsLeftOn << change.device;
    }
    // As in any recall, no relay goes on at a card where one that was to go off stays on.
    return leaveOutWhere(request, [&](const Change &change) {
        return (!change.isSetting() && channels.contains(onLeader(change, rack)))
               || (change.mayPowerOn() && cardsLeftOn.contains(change.device));
    });
}

} // namespace rackpanel
