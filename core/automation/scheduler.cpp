#include "core/automation/scheduler.h"

#include "core/automation/interrupted_runs.h"
#include "core/automation/late_runs.h"
#include "core/automation/scheduled_run.h"
#include "core/base/duration_text.h"
#include "core/model/recall.h"
#include "core/platform/file_system.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {
namespace {

/// How often a waiting run checks whether it can proceed.
constexpr Duration proceedPause = 50ms;
constexpr Duration slowProceedPause = 500ms;
/// Someone who renames a preset by hand changes it and the rack file one after the other.
constexpr Duration checkPause = 500ms;

void adoptEntries(Rack &rack, ScheduleRecord &record)
{
    const qint64 changedNs = stampOf(rack.document().path()).changedNs;
    record.begin(rack.config().schedule, changedNs > 0
                                             ? QDateTime::fromMSecsSinceEpoch(changedNs / 1'000'000)
                                             : record.now());
}

} // namespace

Scheduler::Scheduler(Rack &rack, ScheduleRecord &record)
    : m_rack(rack),
      m_record(record),
      m_timer(rack.clock().createTimer([this] { tick(); })),
      m_proceeding(rack.clock().createTimer([this] { proceed(); })),
      m_checking(rack.clock().createTimer([this] { checkPresets(); }))
{
    connect(&rack, &Rack::configChanged, this, [this] {
        m_timer->start({});
        onRecallsChanged();
    });
    connect(&rack.presets(), &PresetCache::changed, this, &Scheduler::onRecallsChanged);
    rack.presets().refresh([self = QPointer(this)](const Result<> &) {
        if (self)
            self->checkPresets();
    });
    if (const QString &trouble = record.trouble(); !trouble.isEmpty())
        logAndAlert(rack, {trouble});
    adoptEntries(rack, record);
    reportInterruptedRuns(rack, record, this, [] {});
    m_timer->start({});
}

Scheduler::~Scheduler() = default;

bool Scheduler::isBusy() const
{
    return !std::ranges::all_of(m_runs, &ScheduledRun::isWaiting);
}

void Scheduler::tick()
{
    const ScheduleRecord::Entries entries = m_rack.config().schedule;
    const QDateTime now = m_record.now();
    // Tick every second, since the wall clock can be set at any time.
    m_timer->start(entries.isEmpty() ? 1min
                                     : 1001ms - std::chrono::milliseconds(now.time().msec()));
    if (m_rack.stalls().isRecovering() || m_rack.isClosing() || m_rack.isStarting()
        || !m_rack.presets().index().isScanned())
        return;
    const QList<ScheduleRecord::Due> due = m_record.advance(entries);
    alertOnSetBack();
    if (due.isEmpty())
        return;
    const Duration queuedAt = m_rack.clock().now();
    QList<QPointer<ScheduledRun>> runs;
    for (const ScheduleRecord::Due &each : due) {
        if (ScheduledRun *run = enqueue(each, now)) {
            run->setQueuedAt(queuedAt);
            if (!run->isWaiting())
                runs << run;
        }
    }
    const auto tellAll = [runs](const std::function<void(ScheduledRun &)> &tell) {
        for (const QPointer<ScheduledRun> &run : runs) {
            if (run)
                tell(*run);
        }
    };
    supersede();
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
                                                     scheduleOrigin(), m_rack.presets().index());
    if (!due.skipReason.isEmpty()) {
        reportSkippedRun(m_rack, due, due.skipReason,
                         request ? request->allChanges() : QList<Change>());
        return nullptr;
    }
    if (!request) {
        const QString reason = request.error().text;
        m_rack.activity().addFailure(reason, scheduleOrigin().by);
        raiseAlert(m_rack, {tr("The schedule could not recall \"%1\" at %2. %3")
                                .arg(due.entry.recall, due.entry.at.toText(), reason)});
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

void Scheduler::supersede()
{
    const auto mayGiveWay = [this](const auto &run) {
        return run->hasUnsentChanges()
               && (run->due().entry.late || run->due().time < m_runs.back()->due().time);
    };
    if (std::ranges::none_of(m_runs, mayGiveWay))
        return;
    QHash<QString, QList<Change>> changesByName;
    const auto changesOf = [&](const QString &name) {
        if (!changesByName.contains(name)) {
            const Result<Request> request =
                unattendedRecall(name, m_rack.config(), {}, m_rack.presets().index());
            changesByName[name] = request ? netChanges(*request) : QList<Change>();
        }
        return changesByName[name];
    };
    QSet<std::pair<QString, QDateTime>> unsent;
    for (const auto &run : m_runs) {
        if (run->hasUnsentChanges())
            unsent.insert({run->due().entry.recall, run->due().time});
    }

    const QList<ScheduleRecord::Due> lastDay = m_record.lastDay(m_rack.config().schedule);
    // Latest first, since a run that is itself left out takes nothing over from an earlier one.
    for (size_t left = m_runs.size(); left > 0; --left) {
        const std::unique_ptr<ScheduledRun> &run = m_runs[left - 1];
        LaterRuns later;
        for (const ScheduleRecord::Due &other :
             mayGiveWay(run) ? lastDay : QList<ScheduleRecord::Due>()) {
            if (other.time > run->due().time)
                later.add(changesOf(other.entry.recall),
                          unsent.contains({other.entry.recall, other.time}));
        }
        run->giveWayTo(later);
        if (!run->hasUnsentChanges())
            unsent.remove({run->due().entry.recall, run->due().time});
    }
}

void Scheduler::alertOnSetBack()
{
    const std::optional<std::chrono::seconds> span = m_record.takeSetBack();
    if (!span)
        return;
    const QString text = tr("The computer's clock has been set back by at least %1. The schedule "
                            "may have left out a run while the clock was wrong, and it makes no "
                            "run twice.")
                             .arg(formatDuration(*span));
    logAndAlert(m_rack, {.text = text, .kind = "clock"});
}

void Scheduler::proceed()
{
    std::erase_if(m_runs, [](const auto &run) { return run->hasEnded(); });
    const auto isFresh = [now = m_rack.clock().now()](const auto &run) {
        return now < run->queuedAt() + ScheduleEntry::usualGrace;
    };
    if (!m_runs.empty())
        m_proceeding->start(std::ranges::any_of(m_runs, isFresh) ? proceedPause : slowProceedPause);
    QList<const ScheduledRun *> earlier;
    for (const auto &run : m_runs) {
        earlier.removeIf([&run](const ScheduledRun *each) {
            return each->hasEnded() || each->queuedAt() != run->queuedAt();
        });
        run->proceed(earlier);
        earlier << run.get();
    }
}

void Scheduler::onRecallsChanged()
{
    for (const auto &run : m_runs)
        run->compareWithPreset();
    m_checking->start(checkPause);
}

void Scheduler::checkPresets()
{
    if (m_rack.config().schedule.isEmpty())
        warn({});
    else if (m_rack.presets().index().isScanned())
        m_rack.presets().examine(
            std::bind_front(scheduleWarnings, m_rack.config(), m_record.now().date()),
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
            m_rack.activity().addFailure(warning);
    }
}

void adoptLateEntries(Rack &rack, ScheduleRecord &record)
{
    if (rack.document().trouble().isEmpty() && hasLateEntries(rack.config().schedule))
        adoptEntries(rack, record);
}

QStringList scheduleWarnings(const RackConfig &rack, QDate today, const PresetIndex &presets)
{
    QStringList warnings;
    for (const ScheduleEntry &entry : rack.schedule) {
        if (!entry.enabled || !entry.unclear.isEmpty() || !entry.firstDayFrom(today).isValid())
            continue;
        if (const Result<Request> request = unattendedRecall(entry.recall, rack, {}, presets);
            !request)
            warnings << Scheduler::tr("The schedule's run at %1 will fail. %2")
                            .arg(entry.at.toText(), request.error().text);
    }
    return warnings;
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

void skipScheduledRun(Rack &rack, ScheduleRecord &record, const QDateTime &time,
                      const Requester &by, const SharedTask::Done &saved)
{
    if (!record.skip(rack.config().schedule, time)) {
        saved(Error{Scheduler::tr("Nothing was skipped: that run is no longer to come.")});
        return;
    }
    rack.activity().add({.text = Scheduler::tr("The schedule's run at %1 will be skipped")
                                     .arg(time.toString("yyyy-MM-dd HH:mm:ss")),
                         .by = by});
    record.save(saved);
}

} // namespace rackpanel
