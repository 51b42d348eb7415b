#include "core/automation/scheduler.h"

#include "core/automation/unattended_recall.h"
#include "core/rack/rack.h"

namespace rackpanel {

Scheduler::Scheduler(Rack &rack, WallClock now)
    : m_rack(rack), m_now(std::move(now)), m_timer(rack.clock().createTimer([this] { tick(); }))
{
    connect(&rack, &Rack::configChanged, this, [this] { m_timer->start({}); });
    // Queued, since a rename changes the presets and then the rack file.
    connect(&rack, &Rack::configChanged, this, &Scheduler::checkPresets, Qt::QueuedConnection);
    connect(&rack.presets(), &PresetLibrary::changed, this, &Scheduler::checkPresets,
            Qt::QueuedConnection);
    m_timer->start({});
    checkPresets();
}

void Scheduler::tick()
{
    // Before the wall clock is read, so that a stall from here on spoils the run.
    const Duration askedAt = m_rack.stalls().arrival();
    const Timetable::Entries entries = m_rack.config().schedule;
    const QDateTime now = m_now();
    // The wall clock can be set at any time, so no timer can be trusted for long.
    if (!entries.isEmpty())
        m_timer->start(1001ms - std::chrono::milliseconds(now.time().msec()));
    if (m_rack.stalls().spoils(askedAt) || m_rack.isClosing() || m_rack.isStarting())
        return;
    for (const Timetable::Due &due : m_rack.timetable().advance(entries, now))
        run(due, askedAt);
}

void Scheduler::run(const Timetable::Due &due, Duration askedAt)
{
    const QString by = tr("the schedule");
    if (!due.excuse.isEmpty()) {
        m_rack.activity().add(
            {.kind = Activity::Kind::Failure,
             .text = tr("\"%1\", due %2, was skipped, as %3.")
                         .arg(due.entry.recall, due.time.toString("yyyy-MM-dd HH:mm"), due.excuse),
             .by = by});
        return;
    }
    Result<Request> request = unattendedRecall(m_rack, due.entry.recall, by);
    if (!request) {
        m_rack.activity().add(
            {.kind = Activity::Kind::Failure, .text = request.error().text, .by = by});
        m_rack.timetable().setResult(due, request.error().text);
        return;
    }
    request->askedAt = askedAt;
    m_rack.submit(*request, this, [this, due](const Report &report) {
        m_rack.timetable().setResult(
            due, report.isComplete() ? tr("done")
                                     : report.remarks(m_rack.config()).value(0, tr("cut short")));
    });
}

void Scheduler::checkPresets()
{
    QStringList warnings;
    for (const ScheduleEntry &entry : Timetable::Entries(m_rack.config().schedule)) {
        if (!entry.enabled || (entry.date.isValid() && entry.date < m_now().date()))
            continue;
        if (const Result<Request> request = unattendedRecall(m_rack, entry.recall, {}); !request)
            warnings << tr("The schedule's run at %1 will fail. %2")
                            .arg(entry.timeText(), request.error().text);
    }
    if (m_rack.timetable().state({}, m_now()).paused && !m_rack.timetable().trouble().isEmpty())
        warnings << m_rack.timetable().trouble();
    const QStringList told = std::exchange(m_warnings, warnings);
    for (const QString &warning : std::as_const(warnings)) {
        if (!told.contains(warning))
            m_rack.activity().add({.kind = Activity::Kind::Failure, .text = warning});
    }
}

Result<> pauseSchedule(Rack &rack, bool paused, const QString &by)
{
    rack.activity().add({.text = paused ? Scheduler::tr("The schedule is paused")
                                        : Scheduler::tr("The schedule is resumed"),
                         .by = by});
    const Result<> saved = rack.timetable().setPaused(paused, Timetable::localNow());
    return saved ? saved
                 : Error{Scheduler::tr("That lasts only while this program holds the rack. %1")
                             .arg(saved.error().text)};
}

Result<> skipScheduledRun(Rack &rack, const QDateTime &time, const QString &by)
{
    Result<> skipped = rack.timetable().skip(rack.config().schedule, time, Timetable::localNow());
    if (skipped)
        rack.activity().add({.text = Scheduler::tr("The schedule's run at %1 will be skipped")
                                         .arg(time.toString("yyyy-MM-dd HH:mm:ss")),
                             .by = by});
    return skipped;
}

} // namespace rackpanel
