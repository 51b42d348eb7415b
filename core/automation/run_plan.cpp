#include "core/automation/run_plan.h"

namespace rackpanel {
namespace {

struct LaterState
{
    int state = 0;
    bool isToBeMade = false;
};
using LaterStates = QHash<ChannelId, LaterState>;

/// Whether it leaves some relays on, and later runs leave all of those off.
bool isReversedPowerUp(const QList<Change> &changes, const Effects &effects,
                       const LaterStates &later)
{
    QList<Change> ons;
    std::ranges::copy_if(changes, std::back_inserter(ons), [&effects](const Change &change) {
        return change.mayPowerOn() && effects.value(change.channelId()) == 1;
    });
    return !ons.isEmpty() && std::ranges::all_of(ons, [&later](const Change &on) {
        return later.contains(on.channelId()) && later[on.channelId()].state == 0;
    });
}

void leaveOutReversed(PlannedRun &planned, const Effects &effects, const LaterStates &later,
                      const QSet<QString> &absent)
{
    Request &request = *planned.request;
    const QList<Change> all = request.allChanges();
    const bool isPowerUpReversed = isReversedPowerUp(all, effects, later);
    for (const auto &[channel, state] : effects.asKeyValueRange()) {
        if (isPowerUpReversed && state == pulsed && later.value(channel).state == pulsed)
            planned.unpairedPulses << channel;
    }
    const ChangeTest isReversed = [&](const Change &change) {
        if (isPowerUpReversed && change.mayPowerOn())
            return true;
        const auto last = later.constFind(change.channelId());
        if (last == later.cend() || change.isSetting())
            return false;
        // Relays need their order, but only the last route to an output matters.
        if (const auto *route = change.as<Route>())
            return last->isToBeMade || last->state != route->input;
        const int own = effects.value(change.channelId());
        return own != last->state && !(own == 0 && last->state == pulsed);
    };
    const bool isAllReversed = request.repeats() && std::ranges::any_of(all, isReversed);
    request.leaveOut([&](const Change &change) { return isAllReversed || isReversed(change); });

    // A sequence must not wait for a switcher that it no longer powers up.
    if (!request.sequence || std::ranges::none_of(all, [&](const Change &change) {
            return change.mayPowerOn() && isReversed(change);
        }))
        return;
    request.leaveOut([&absent](const Change &change) {
        return change.as<Route>() && absent.contains(change.device);
    });
    for (Sequence::Step &step : request.sequence->steps) {
        if (absent.contains(step.awaited))
            step.awaited.clear();
    }
}

} // namespace

QList<PlannedRun> planRuns(const QList<DueRun> &runs, const Recalls &recalls,
                           const QSet<QString> &absent)
{
    QList<PlannedRun> plan;
    LaterStates later;
    qsizetype counted = runs.size();
    for (qsizetype index = runs.size() - 1; index >= 0; --index) {
        const DueRun &run = runs[index];
        for (; runs[counted - 1].time > run.time; --counted) {
            const Effects effects = recalls.byName.value(runs[counted - 1].recall).effects;
            for (const auto &[channel, state] : effects.asKeyValueRange()) {
                if (!later.contains(channel))
                    later.insert(channel, {state, runs[counted - 1].isOpen});
            }
        }
        if (!run.isOpen)
            continue;
        const Recalls::Recall recall = recalls.byName.value(run.recall);
        plan.prepend({run, recall.request});
        if (recall.request && !later.isEmpty())
            leaveOutReversed(plan.first(), recall.effects, later, absent);
    }
    return plan;
}

QList<Change> spareManualChanges(Request &request, const DueRun &run, const Effects &effects,
                                 const ScheduleRecord::Channels &channels, const QDateTime &now)
{
    const bool isOnTime = run.time.secsTo(now) <= ScheduleEntry::usualGrace.count();
    QSet<ChannelId> done;
    QSet<ChannelId> contradicted;
    for (const auto &[id, own] : effects.asKeyValueRange()) {
        const StoredSchedule::Channel channel = channels.value(id);
        // What seems to have been set later than now was set before the clock went back.
        if (channel.setAt < run.time.toMSecsSinceEpoch()
            || (isOnTime && channel.setAt > now.toMSecsSinceEpoch()))
            continue;
        // An off is always worth repeating, unless somebody wants the relay on.
        if (own != 0 || (channel.setTo != 0 && channel.lastKnown != 0))
            (own == channel.setTo && !request.repeats() ? done : contradicted) << id;
    }
    const QList<Change> all = request.allChanges();
    QSet<QString> cardsLeftOn;
    bool isAllOverruled = false;
    for (const Change &change : all) {
        if (change.isSetting() || !contradicted.contains(change.channelId()))
            continue;
        // As when it runs: a route wins over a sequence, and a relay ends it.
        isAllOverruled |= request.repeats() || (request.sequence && !change.as<Route>());
        if (change.isRelayOff())
            cardsLeftOn << change.device;
    }
    // As in any recall, no relay goes on at a card where one that was to go off stays on.
    const auto isOverruled = [&](const Change &change) {
        return isAllOverruled || (!change.isSetting() && contradicted.contains(change.channelId()))
               || (change.mayPowerOn() && cardsLeftOn.contains(change.device));
    };
    request.leaveOut([&](const Change &change) {
        return isOverruled(change) || (!change.isSetting() && done.contains(change.channelId()));
    });
    QList<Change> overruled;
    std::ranges::copy_if(all, std::back_inserter(overruled), isOverruled);
    return overruled;
}

} // namespace rackpanel
