#include "core/automation/interrupted_runs.h"

#include "core/automation/scheduled_run.h"
#include "core/base/text.h"
#include "core/model/recall.h"
#include "core/rack/alerting.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

QList<AlertList::Run> interruptedRuns(Rack &rack)
{
    QList<AlertList::Run> runs = rack.alerts().interrupted();
    // A scheduled run may have ended with its holder before anything was submitted.
    for (const ScheduleEntry &entry : rack.scheduleRecord().interrupted(rack.config().schedule)) {
        const Result<Request> request =
            unattendedRecall(entry.recall, rack.config(), scheduleName(), rack.presets().index());
        const QString by = request ? request->by : scheduleName();
        if (std::ranges::count(runs, by, &AlertList::Run::by) == 0)
            runs.append({by, request ? relaysOf(request->allChanges()) : QList<ChannelId>()});
    }
    return runs;
}

void raiseForInterrupted(Rack &rack)
{
    for (const auto &[by, relays] : interruptedRuns(rack)) {
        const QString text =
            Text::tr(
                "Not completed: %1. It was cut short when the program that held the rack ended.")
                .arg(by);
        rack.activity().add({.kind = Activity::Kind::Failure, .text = text});
        raiseAlert(rack, {text, relays});
    }
    rack.alerts().forgetInterrupted();
    rack.scheduleRecord().forgetInterrupted();
}

} // namespace

void reportInterruptedRuns(Rack &rack, QObject *context, const std::function<void()> &done)
{
    if (interruptedRuns(rack).isEmpty()) {
        done();
        return;
    }
    rack.withFreshFiles(&rack.presets(), context, [&rack, context, done](Duration) {
        QStringList cards;
        for (const AlertList::Run &run : interruptedRuns(rack)) {
            for (const ChannelId &relay : run.relays)
                cards << relay.first;
        }
        cards.removeDuplicates();
        rack.read(cards, Device::Depth::State, context, [&rack, done] {
            raiseForInterrupted(rack);
            done();
        });
    });
}

} // namespace rackpanel
