#include "core/automation/interrupted_runs.h"

#include "core/automation/scheduled_run.h"
#include "core/base/text.h"
#include "core/model/recall.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {
namespace {

QList<AlertList::Run> interruptedRuns(Rack &rack, ScheduleRecord &record)
{
    QList<AlertList::Run> runs = rack.alerts().interrupted();
    // A scheduled run may have ended with its holder before anything was submitted.
    for (const ScheduleEntry &entry : record.interrupted(rack.config().schedule)) {
        const Result<Request> request =
            unattendedRecall(entry.recall, rack.config(), scheduleOrigin(), rack.presets().index());
        const QString by = request ? request->by().toText() : scheduleOrigin().by.toText();
        if (std::ranges::count(runs, by, &AlertList::Run::by) == 0)
            runs.append({by, request ? relaysOf(request->allChanges()) : QList<ChannelId>()});
    }
    return runs;
}

void raiseForInterrupted(Rack &rack, ScheduleRecord &record)
{
    for (const auto &[by, relays] : interruptedRuns(rack, record)) {
        const QString text =
            Text::tr(
                "Not completed: %1. It was cut short when the program that held the rack ended.")
                .arg(by);
        logAndAlert(rack, {text, relays});
    }
    rack.alerts().forgetInterrupted();
    record.forgetInterrupted();
}

} // namespace

void reportInterruptedRuns(Rack &rack, ScheduleRecord &record, QObject *context,
                           const std::function<void()> &done)
{
    if (interruptedRuns(rack, record).isEmpty()) {
        done();
        return;
    }
    rack.withFreshFiles(&rack.presets(), context, [&rack, &record, context, done](Duration) {
        QStringList cards;
        for (const AlertList::Run &run : interruptedRuns(rack, record)) {
            for (const ChannelId &relay : run.relays)
                cards << relay.first;
        }
        cards.removeDuplicates();
        rack.read(cards, Device::Depth::State, context, [&rack, &record, done] {
            raiseForInterrupted(rack, record);
            done();
        });
    });
}

} // namespace rackpanel
