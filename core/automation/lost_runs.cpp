#include "core/automation/lost_runs.h"

#include "core/automation/scheduled_run.h"
#include "core/base/duration_text.h"
#include "core/base/zone_rules.h"
#include "core/platform/file_system.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

using Lost = StoredSchedule::Lost;

QList<Incident> incidentsOf(Rack &rack, ScheduleRecord &record, const Recalls &recalls)
{
    const QDateTime now = record.now();
    ZoneRules zone(now);
    QMap<QString, QList<Lost>> byCause;
    std::ranges::stable_sort(record.lost(), {}, &Lost::dueAt);
    for (const Lost &run : std::as_const(record.lost()))
        byCause[run.cause] << run;
    QList<Incident> incidents;
    for (const auto &[cause, runs] : byCause.asKeyValueRange()) {
        const QString name = runText(runs.last().recall, zone.at(runs.last().dueAt), now);
        Incident &incident = incidents.emplaceBack(Incident{
            .text = (runs.size() > 1 ? Text::tr("%1 and %2 more of the schedule's runs were not "
                                                "completed. %3")
                                           .arg(name, num(runs.size() - 1), cause)
                                     : Text::tr("%1 was not completed. %2").arg(name, cause)),
            .kind = "run of " + runs.last().recall});
        if (cause.isEmpty())
            incident = {Text::tr("%1 was skipped, as the schedule is paused").arg(name)};
        for (const Lost &run : cause.isEmpty() ? QList<Lost>() : runs)
            incident.wanted += recalls.changesOf(run.recall);
    }
    for (const auto &[by, offs] : rack.alerts().interrupted()) {
        const QString text = Text::tr("Not completed: %1.").arg(by);
        incidents.append({text + ' ' + cutShortCause(), offs, text});
    }
    if (const std::chrono::seconds span(record.setBack() / 1000); span > 0s)
        incidents.append({.text = Text::tr("A run of the schedule may have been left out. The "
                                           "computer's clock has been set back by at least %1.")
                                      .arg(formatDuration(span)),
                          .kind = "clock"});
    return incidents;
}

/// They have one cause, and so one alert. The text of each of `runs` is its name.
QList<Incident> asOneOverdue(const QList<Incident> &runs)
{
    if (runs.isEmpty())
        return {};
    Incident all{(runs.size() > 1 ? Text::tr("%1 and %2 more of the schedule's runs are overdue.")
                                        .arg(runs.first().text, num(runs.size() - 1))
                                  : Text::tr("%1 is overdue.").arg(runs.first().text))
                 + Text::tr(" No program keeps the schedule.")};
    for (const Incident &run : runs)
        all.wanted += run.wanted;
    return {all};
}

/// So that an alert can say which relays are still on.
void readCardsOf(const QList<Incident> &incidents, Rack &rack, QObject *context,
                 const std::function<void()> &then)
{
    QSet<QString> cards;
    for (const Incident &incident : incidents) {
        for (const Change &change : incident.wanted) {
            if (!change.as<Route>())
                cards << change.device;
        }
    }
    rack.read(cards.values(), Device::Depth::State, context, then);
}

} // namespace

void reportLostRuns(Rack &rack, ScheduleRecord &record, const Recalls &recalls, QObject *context,
                    const std::function<void()> &done)
{
    const QList<Incident> incidents = incidentsOf(rack, record, recalls);
    if (incidents.isEmpty()) {
        done();
        return;
    }
    const auto raise = [&rack, &record, incidents, done, count = record.lost().size()] {
        for (const Incident &incident : incidents) {
            if (incident.kind.isEmpty())
                rack.activity().add({.text = incident.text});
            else
                logAndAlert(rack, incident);
        }
        rack.alerts().forgetInterrupted();
        record.lost() = record.lost().mid(count);
        record.setBack() = 0;
        record.save();
        done();
    };
    readCardsOf(incidents, rack, context, raise);
}

void reportUnkeptSchedule(Rack &rack, ScheduleRecord &record, QObject *context,
                          const std::function<void()> &done)
{
    rack.withFreshFiles(&rack.presets(), context, [&rack, &record, context, done](Duration) {
        const QList<DueRun> runs = resumeRecord(rack, record);
        const Recalls recalls = Recalls::of(rack.config(), record.lost(), rack.presets().index());
        QList<Incident> overdue;
        for (const DueRun &run : runs) {
            if (run.isOpen && run.time.secsTo(record.now()) > ScheduleEntry::usualGrace.count())
                overdue << Incident{runText(run.recall, run.time, record.now()),
                                    recalls.changesOf(run.recall)};
        }
        readCardsOf(overdue, rack, context, [=, &rack, &record] {
            setStandingAlerts(rack, "overdue", asOneOverdue(overdue));
            reportLostRuns(rack, record, recalls, context, done);
        });
    });
}

QList<DueRun> resumeRecord(Rack &rack, ScheduleRecord &record)
{
    const qint64 changedMs = stampOf(rack.document().path()).changedNs / 1'000'000;
    return record.advance(rack.config().schedule,
                          changedMs > 0 ? QDateTime::fromMSecsSinceEpoch(changedMs) : record.now());
}

} // namespace rackpanel
