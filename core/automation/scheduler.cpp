#include "core/automation/scheduler.h"

#include "core/automation/interrupted_runs.h"
#include "core/automation/scheduled_run.h"
#include "core/model/recall.h"
#include "core/rack/alerting.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

/// How often a waiting run checks whether it can proceed.
constexpr Duration proceedPause = 50ms;
/// A rename changes the presets and then the rack file, so wait until both are written.
constexpr Duration checkPause = 500ms;

} // namespace

Scheduler::Scheduler(Rack &rack, ScheduleRecord &record, WallClock now)
    : m_rack(rack),
      m_record(record),
      m_now(std::move(now)),
      m_timer(rack.clock().createTimer([this] { tick(); })),
      m_proceeding(rack.clock().createTimer([this] { proceed(); })),
      m_checking(rack.clock().createTimer([this] { checkPresets(); }))
{
    connect(&rack, &Rack::configChanged, this, [this] {
        m_timer->start({});
        m_checking->start(checkPause);
    });
    connect(&rack.presets(), &PresetCache::changed, this,
            [this] { m_checking->start(checkPause); });
    rack.presets().refresh([self = QPointer(this)](const Result<> &) {
        if (self)
            self->checkPresets();
    });
    if (const QString &trouble = record.trouble(); !trouble.isEmpty()) {
        rack.activity().add({.kind = Activity::Kind::Failure, .text = trouble});
        raiseAlert(rack, {trouble});
    }
    reportInterruptedRuns(rack, record, this, [] {});
    m_timer->start({});
}

Scheduler::~Scheduler() = default;

void Scheduler::tick()
{
    const ScheduleRecord::Entries entries = m_rack.config().schedule;
    const QDateTime now = m_now();
    // Tick every second, since the wall clock can be set at any time.
    if (!entries.isEmpty())
        m_timer->start(1001ms - std::chrono::milliseconds(now.time().msec()));
    if (m_rack.stalls().isRecovering() || m_rack.isClosing() || m_rack.isStarting()
        || !m_rack.presets().index().isScanned())
        return;
    const QList<ScheduleRecord::Due> due = m_record.advance(entries, now);
    if (due.isEmpty())
        return;
    const Duration queuedAt = m_rack.clock().now();
    QList<QPointer<ScheduledRun>> runs;
    for (const ScheduleRecord::Due &each : due) {
        if (ScheduledRun *run = enqueue(each, now)) {
            run->setQueuedAt(queuedAt);
            runs << run;
        }
    }
    const auto tellAll = [runs](const std::function<void(ScheduledRun &)> &tell) {
        for (const QPointer<ScheduledRun> &run : runs) {
            if (run)
                tell(*run);
        }
    };
    m_record.save(
        [tellAll](const Result<> &synced) {
            tellAll([&synced](ScheduledRun &run) { run.setSynced(synced); });
        },
        [tellAll](const Result<> &) { tellAll(&ScheduledRun::setWritten); });
    m_proceeding->start({});
}

ScheduledRun *Scheduler::enqueue(const ScheduleRecord::Due &due, const QDateTime &now)
{
    const Result<Request> request = unattendedRecall(due.entry.recall, m_rack.config(),
                                                     scheduleName(), m_rack.presets().index());
    if (!due.skipReason.isEmpty()) {
        reportSkippedRun(m_rack, due, due.skipReason,
                         request ? request->allChanges() : QList<Change>());
        return nullptr;
    }
    if (!request) {
        const QString reason = request.error().text;
        m_rack.activity().add(
            {.kind = Activity::Kind::Failure, .text = reason, .by = scheduleName()});
        raiseAlert(m_rack, {tr("The schedule could not recall \"%1\" at %2. %3")
                                .arg(due.entry.recall, due.entry.timeText(), reason)});
        m_record.setResult(due, reason);
        return nullptr;
    }
    const std::chrono::milliseconds age(due.time.msecsTo(now));
    ScheduledRun *run =
        m_runs.emplace_back(std::make_unique<ScheduledRun>(m_rack, m_record, due, age, *request))
            .get();
    // Deferred, since this may be inside a line's callback.
    connect(run, &ScheduledRun::changed, this, [this] { m_proceeding->start({}); });
    return run;
}

void Scheduler::proceed()
{
    std::erase_if(m_runs, [](const auto &run) { return run->hasEnded(); });
    if (!m_runs.empty())
        m_proceeding->start(proceedPause);
    QList<const ScheduledRun *> earlier;
    for (const auto &run : m_runs) {
        earlier.removeIf([&run](const ScheduledRun *each) {
            return each->hasEnded() || each->queuedAt() != run->queuedAt();
        });
        run->proceed(earlier);
        earlier << run.get();
    }
}

void Scheduler::checkPresets()
{
    if (m_rack.config().schedule.isEmpty())
        warn({});
    else if (m_rack.presets().index().isScanned())
        m_rack.presets().examine(std::bind_front(scheduleWarnings, m_rack.config(), m_now().date()),
                                 [self = QPointer(this)](const QStringList &warnings) {
                                     if (self)
                                         self->warn(warnings);
                                 });
}

void Scheduler::warn(const QStringList &warnings)
{
    const QStringList told = std::exchange(m_warnings, warnings);
    for (const QString &warning : warnings) {
        if (!told.contains(warning))
            m_rack.activity().add({.kind = Activity::Kind::Failure, .text = warning});
    }
}

QStringList scheduleWarnings(const RackConfig &rack, QDate today, const PresetIndex &presets)
{
    QStringList warnings;
    for (const ScheduleEntry &entry : rack.schedule) {
        if (!entry.enabled || (entry.date.isValid() && entry.date < today))
            continue;
        if (const Result<Request> request = unattendedRecall(entry.recall, rack, {}, presets);
            !request)
            warnings << Scheduler::tr("The schedule's run at %1 will fail. %2")
                            .arg(entry.timeText(), request.error().text);
    }
    return warnings;
}

void pauseSchedule(Rack &rack, ScheduleRecord &record, bool paused, const Requester &by,
                   const SharedTask::Done &saved)
{
    rack.activity().add({.text = paused ? Scheduler::tr("The schedule is paused")
                                        : Scheduler::tr("The schedule is resumed"),
                         .by = by});
    record.setPaused(paused, ScheduleRecord::localNow(), [saved](const Result<> &result) {
        saved(result ? result
                     : Error{Scheduler::tr("That lasts only while this program holds the rack. %1")
                                 .arg(result.error().text)});
    });
}

void skipScheduledRun(Rack &rack, ScheduleRecord &record, const QDateTime &time,
                      const Requester &by, const SharedTask::Done &saved)
{
    if (!record.skip(rack.config().schedule, time, ScheduleRecord::localNow())) {
        saved(Error{Scheduler::tr("Nothing was skipped: that run is no longer to come.")});
        return;
    }
    rack.activity().add({.text = Scheduler::tr("The schedule's run at %1 will be skipped")
                                     .arg(time.toString("yyyy-MM-dd HH:mm:ss")),
                         .by = by});
    record.save(saved);
}

} // namespace rackpanel
