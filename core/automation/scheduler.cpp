#include "core/automation/scheduler.h"

#include "core/automation/lost_runs.h"
#include "core/automation/scheduled_run.h"
#include "core/base/while_alive.h"
#include "core/rack/rack.h"

namespace rackpanel {

Scheduler::Scheduler(Rack &rack, ScheduleRecord &record)
    : m_rack(rack), m_record(record), m_timer(rack.clock().createTimer([this] { tick(); }))
{
    connect(&rack, &Rack::configChanged, this, &Scheduler::onRecallsChanged);
    connect(&rack.presets(), &PresetCache::changed, this, &Scheduler::onRecallsChanged);
    if (const QString &trouble = record.trouble(); !trouble.isEmpty())
        logAndAlert(rack, {trouble});
    resumeRecord(rack, record);
    rack.presets().refresh();
    m_timer->start({});
}

Scheduler::~Scheduler()
{
    concludeRuns();
}

bool Scheduler::isBusy() const
{
    return m_isReporting || std::ranges::any_of(m_runs, [](const auto &each) {
               return each.second->hasStarted()
                      || each.second->due().grace <= ScheduleEntry::usualGrace;
           });
}

void Scheduler::onRecallsChanged()
{
    ++m_edits;
    m_recalls.reset();
    m_timer->start({});
}

void Scheduler::tick()
{
    const QDateTime now = m_record.now();
    // The wall clock can be set at any time.
    m_timer->start(m_rack.config().schedule.isEmpty() && m_recalls && m_runs.empty()
                       ? 1min
                       : 1001ms - std::chrono::milliseconds(now.time().msec()));
    // Right after a stall, the rack drops whatever is asked.
    if (m_rack.stalls().isRecovering() || m_rack.isClosing() || m_rack.isStarting()
        || !m_rack.presets().index().isScanned())
        return;
    const QList<DueRun> runs = m_record.advance(m_rack.config().schedule, now);
    if (!m_recalls) {
        examineRecalls();
        return;
    }
    if (!std::exchange(m_isReporting, true))
        reportLostRuns(m_rack, m_record, *m_recalls, this, [this] { m_isReporting = false; });
    carryOut(runs, Recalls(*m_recalls));
}

void Scheduler::examineRecalls()
{
    if (std::exchange(m_examined, m_edits) == m_edits)
        return;
    const auto take = [this, edits = m_edits](const Recalls &recalls) {
        if (edits != m_edits)
            return;
        const QDateTime now = m_record.now();
        m_recalls = recalls;
        m_record.noteRecalls(m_rack.config().schedule, recalls,
                             std::exchange(m_hasHadRecalls, true) ? now.toMSecsSinceEpoch()
                                                                  : recalls.writtenAt);
        QList<Incident> faults;
        for (const QString &warning : recalls.warnings(m_rack.config(), now.date()).mid(0, 20))
            faults.append({warning});
        setStandingAlerts(m_rack, "entry", faults);
        m_timer->start({});
    };
    m_rack.presets().examine(std::bind_front(Recalls::of, m_rack.config(), m_record.lost()),
                             whileAlive(this, take));
}

void Scheduler::carryOut(const QList<DueRun> &runs, const Recalls &recalls)
{
    QSet<QString> absent;
    for (const DeviceConfig *device : m_rack.config().devices()) {
        if (!m_rack.device(device->id)->isRead())
            absent << device->id;
    }
    const QList<PlannedRun> plan = planRuns(runs, recalls, absent);
    QSet<std::pair<int, QDate>> planned;
    for (const PlannedRun &each : plan)
        planned.insert({each.run.entry, each.run.day});
    // The record tells of a run that is lost before it has started.
    std::erase_if(m_runs, [&planned](const auto &each) {
        return !planned.contains(each.first) && !each.second->hasStarted();
    });
    QList<const ScheduledRun *> earlier;
    for (const auto &[key, run] : m_runs) {
        if (!planned.contains(key)) {
            run->giveUp();
            earlier << run.get();
        }
    }
    const QDateTime now = m_record.now();
    QList<Incident> overdue;
    for (const PlannedRun &each : plan) {
        const DueRun &due = each.run;
        std::unique_ptr<ScheduledRun> &run = m_runs[{due.entry, due.day}];
        if (!run)
            run = std::make_unique<ScheduledRun>(m_rack, m_record, due, now,
                                                 [this] { m_timer->start({}); });
        run->proceed(each, recalls.byName.value(due.recall).effects, earlier);
        earlier << run.get();
        if (const std::optional<Incident> incident = run->overdue();
            incident && overdue.size() < 20)
            overdue << *incident;
    }
    setStandingAlerts(m_rack, "overdue", overdue);
    concludeRuns();
}

void Scheduler::concludeRuns()
{
    const auto hasEnded = [](const auto &each) { return each.second->hasEnded(); };
    for (const QDateTime now = m_record.now(); const auto &each : m_runs) {
        if (hasEnded(each))
            each.second->conclude(now);
    }
    if (std::erase_if(m_runs, hasEnded) > 0)
        m_record.save();
}

void adoptLateEntries(Rack &rack, ScheduleRecord &record)
{
    if (rack.document().trouble().isEmpty() && hasLateEntries(rack.config().schedule))
        resumeRecord(rack, record);
}

void pauseSchedule(Rack &rack, ScheduleRecord &record, bool paused, const Requester &by,
                   const SharedTask::Done &saved)
{
    rack.activity().add({.text = paused ? Scheduler::tr("The schedule is paused")
                                        : Scheduler::tr("The schedule is resumed"),
                         .by = by});
    record.setPaused(rack.config().schedule, paused, [saved](const Result<> &result) {
        saved(result ? result
                     : Error{Scheduler::tr("That lasts only while this program holds the rack. %1")
                                 .arg(result.error().text)});
    });
}

void putOffRun(Rack &rack, ScheduleRecord &record, const QDateTime &time,
               std::chrono::minutes delay, const Requester &by, const SharedTask::Done &saved)
{
    const QList<DueRun> runs = record.putOff(rack.config().schedule, time, delay);
    if (runs.isEmpty()) {
        saved(Error{Scheduler::tr("Nothing was changed: that run is no longer to come, or has been "
                                  "postponed by twelve hours.")});
        return;
    }
    for (const DueRun &run : runs)
        rack.activity().add(
            {.text = (delay == 0min ? Scheduler::tr("The run of \"%1\" at %2 will be skipped")
                                    : Scheduler::tr("The run of \"%1\" is postponed until %2"))
                         .arg(run.recall, run.time.toString("yyyy-MM-dd HH:mm:ss")),
             .by = by});
    record.save(saved);
}

} // namespace rackpanel
