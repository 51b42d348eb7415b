#include "core/automation/scheduled_run.h"

#include "core/base/duration_text.h"
#include "core/base/while_alive.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

/// This long before it is too late, a run stops waiting and does what it can.
constexpr std::chrono::seconds lastChance = 5s;
/// A disk that takes longer to write does not hold up a run that switches nothing on.
constexpr Duration recordWriteTime = 250ms;
constexpr Duration recordRetryPause = 1s;

bool switchesRelays(const QList<Change> &changes)
{
    return std::ranges::any_of(
        changes, [](const Change &change) { return change.isRelayOff() || change.mayPowerOn(); });
}

/// Devices of later steps may be powered up by an earlier one, so they need not answer yet.
QList<Change> firstChangesOf(const Sequence &sequence)
{
    QList<Change> changes;
    for (const Sequence::Step &step : sequence.steps) {
        if (!step.fallback)
            changes += step.named();
        if (step.wait > 0ms || !step.awaited.isEmpty()
            || std::ranges::any_of(step.changes, &Change::mayPowerOn))
            break;
    }
    return changes;
}

/// Followers wait for their leader. If an off must wait, no relay goes on.
void leaveOutWaiting(Request &request, const QSet<QString> &missing, const RackConfig &rack)
{
    const QStringList devices = devicesOf(request.changes);
    const bool offMustWait = std::ranges::any_of(request.changes, [&](const Change &change) {
        return change.isRelayOff() && missing.contains(change.device);
    });
    request.leaveOut([&](const Change &change) {
        const QString leader = rack.device(change.device)->follows;
        return request.sequence || missing.contains(change.device)
               || (devices.contains(leader) && missing.contains(leader))
               || (offMustWait && !change.isRelayOff() && !change.as<Route>());
    });
}

} // namespace

QString runText(const QString &recall, const QDateTime &time, const QDateTime &now)
{
    return (time.date() == now.date() ? ScheduledRun::tr("The %1 \"%2\"%3")
                                      : ScheduledRun::tr("The %1 \"%2\" of %3"))
        .arg(time.toString("HH:mm"), recall,
             time.date() == now.date() ? QString() : time.date().toString(Qt::ISODate));
}

ScheduledRun::ScheduledRun(Rack &rack, ScheduleRecord &record, DueRun run, QDateTime now,
                           std::function<void()> changed)
    : m_rack(rack),
      m_record(record),
      m_run(std::move(run)),
      m_changed(std::move(changed)),
      m_rollCall(rack.clock(), m_changed),
      m_noticedAt(std::move(now))
{
}

void ScheduledRun::proceed(const PlannedRun &plan, const Effects &effects,
                           const QList<const ScheduledRun *> &earlier)
{
    if (m_isSent)
        return;
    Request request = plan.request ? *plan.request : Request();
    m_wanted = request.allChanges();
    request.leaveOut([this](const Change &change) { return m_sent.contains(change); });
    if (!hasStarted())
        settlePulses(plan.unpairedPulses);
    const bool isForestalled = std::ranges::any_of(
        earlier, [this](const ScheduledRun *other) { return reliesOn(*other); });
    if (isForestalled)
        m_trouble = tr("It was to follow a power-down that was left out for a change by hand.");
    if (isForestalled || request.allChanges().isEmpty()) {
        m_trouble = plan.request ? m_trouble : plan.request.error().text;
        m_isSent = true;
        return;
    }
    const QDateTime now = m_record.now();
    const bool isLastChance = m_run.time.secsTo(now) >= (m_run.grace - lastChance).count();
    if (std::ranges::any_of(
            earlier, [&](const ScheduledRun *other) { return isHeldUpBy(*other, isLastChance); }))
        return;
    const std::optional<QSet<QString>> missing =
        isLastChance ? QSet<QString>() : missingDevices(request);
    if (!missing)
        return;
    const QList<Change> overruled =
        spareManualChanges(request, m_run, effects, m_record.channels(), now);
    if (!missing->isEmpty()) {
        const QString id = *std::ranges::min_element(*missing);
        m_obstacle = tr("%1 does not answer.").arg(m_rack.config().device(id)->title());
        leaveOutWaiting(request, *missing, m_rack.config());
    }
    const bool isEmpty = request.allChanges().isEmpty();
    if (!isEmpty && !isRecorded(request))
        return;
    m_isSent = missing->isEmpty();
    if (m_isSent && !overruled.isEmpty())
        m_trouble = tr("That would have undone what has been set by hand since.");
    if (m_isSent && plan.request->sequence)
        m_overruled = overruled;
    if (!isEmpty)
        submit(std::move(request));
}

void ScheduledRun::settlePulses(const QList<ChannelId> &relays)
{
    for (const ChannelId &relay : relays) {
        StoredSchedule::Channel &note = m_record.channels()[relay];
        // A pulse by hand has stood in for this run's.
        if (note.setAt >= m_run.time.toMSecsSinceEpoch())
            continue;
        note = {note.lastKnown, m_record.now().toMSecsSinceEpoch(), pulsed};
        m_trouble = tr("A later entry reverses it, so neither has pulsed %1.")
                        .arg(namesText(relays, m_rack.config()));
    }
}

bool ScheduledRun::reliesOn(const ScheduledRun &earlier) const
{
    return std::ranges::any_of(earlier.m_overruled, [this](const Change &left) {
        const StoredSchedule::Channel note = m_record.channels().value(left.channelId());
        return left.isRelayOff() && note.setTo != 0 && note.setAt >= m_run.time.toMSecsSinceEpoch()
               && std::ranges::any_of(m_wanted, [&left](const Change &own) {
                      return own.isRelayOff() && own.device == left.device;
                  });
    });
}

bool ScheduledRun::isHeldUpBy(const ScheduledRun &earlier, bool isLastChance) const
{
    if (earlier.hasEnded())
        return false;
    const QDateTime now = m_record.now();
    const bool sharesPower = switchesRelays(m_wanted) && switchesRelays(earlier.m_wanted);
    // It may wait for hours, and the loads must not stay on for that long.
    if (earlier.m_operations.isEmpty())
        return !isLastChance
               && (earlier.m_obstacle.isEmpty()
                   || (sharesPower
                       && earlier.m_noticedAt.secsTo(now) < ScheduleEntry::usualGrace.count()));
    if (m_run.time <= earlier.m_sentAt && !isLastChance)
        return true;
    // Behind a run that is late, relays keep their distance, unless they are to end that run.
    const Targets own(m_wanted, m_rack.config());
    return sharesPower && earlier.m_sentAt.secsTo(now) + 1 < earlier.m_run.time.secsTo(m_run.time)
           && std::ranges::none_of(earlier.m_wanted, [&](const Change &change) {
                  return !change.as<Route>() && own.contradicts(change, m_rack.config());
              });
}

std::optional<QSet<QString>> ScheduledRun::missingDevices(const Request &request)
{
    using enum RollCall::Answer;
    QSet<QString> missing;
    bool isAwaited = false;
    for (const QString &id :
         devicesOf(request.sequence ? firstChangesOf(*request.sequence) : request.changes)) {
        // The poller finds out when a device is back.
        Device &device = *m_rack.device(id);
        const RollCall::Answer answer = device.isRead() ? m_rollCall.ask(device) : Missing;
        isAwaited |= answer == Awaited;
        if (answer == Missing)
            missing << id;
    }
    if (isAwaited)
        return std::nullopt;
    m_obstacle.clear();
    return missing;
}

bool ScheduledRun::isRecorded(const Request &request)
{
    const Duration now = m_rack.clock().now();
    if (!m_recordedAt)
        m_record.start(m_run);
    if (!m_recordedAt || (m_synced && !*m_synced && now >= *m_recordedAt + recordRetryPause)) {
        m_recordedAt = now;
        m_record.save(whileAlive(this,
                                 [this](const Result<> &result) {
                                     m_synced = result;
                                     m_changed();
                                 }),
                      whileAlive(this, [this](const Result<> &) {
                          m_isWritten = true;
                          m_changed();
                      }));
    }
    // Switching a relay on twice is worse than not at all, so such a run waits for the sync. So
    // does a missed run, since an earlier holder may have made it and failed to record that.
    if (m_run.time.secsTo(m_noticedAt) <= ScheduleEntry::usualGrace.count()
        && std::ranges::none_of(request.allChanges(), &Change::mayPowerOn))
        return m_isWritten || m_synced || now >= *m_recordedAt + recordWriteTime;
    if (m_synced && !*m_synced)
        m_obstacle =
            tr("It could not be recorded, and so might run twice. %1").arg(m_synced->error().text);
    else if (!m_synced && now >= *m_recordedAt + ScheduleEntry::usualGrace - 2 * lastChance)
        m_obstacle = tr("The disk took too long to record it.");
    return m_synced && *m_synced;
}

void ScheduledRun::submit(Request request)
{
    if (!m_sentAt.isValid())
        m_sentAt = m_record.now();
    m_sent += request.changes;
    // Its followers are among its changes, unless the plan has left them out.
    request.skipsFollowers = true;
    // A sequence that repeats never ends, so its run is done once it has started.
    const bool repeats = request.repeats();
    const auto finished = [this, repeats](const Report &report) {
        if (m_trouble.isEmpty() && !repeats)
            m_trouble = report.trouble(m_rack.config());
        m_wasStopped |= report.wasStopped;
        m_operations.remove(report.operation);
        m_changed();
    };
    m_operations << m_rack.submit(std::move(request), this, finished,
                                  repeats ? Rack::Await::Start : Rack::Await::End);
}

void ScheduledRun::giveUp()
{
    if (std::exchange(m_isSent, true) || !m_trouble.isEmpty())
        return;
    if (m_record.isPaused())
        m_trouble = pausedCause();
    else if (m_run.time.msecsTo(m_record.now()) <= m_run.grace / 1ms)
        m_trouble = editedCause();
    else
        m_trouble = m_obstacle.isEmpty() ? tr("Its time ran out.") : m_obstacle;
}

std::optional<Incident> ScheduledRun::overdue() const
{
    if (m_isSent || m_obstacle.isEmpty())
        return std::nullopt;
    const QDateTime now = m_record.now();
    if (m_run.time.secsTo(now) <= ScheduleEntry::usualGrace.count())
        return std::nullopt;
    return Incident{tr("%1 is overdue. %2").arg(runText(m_run.recall, m_run.time, now), m_obstacle),
                    m_wanted};
}

void ScheduledRun::conclude(const QDateTime &now)
{
    const QString name = runText(m_run.recall, m_run.time, now);
    const std::chrono::minutes lateBy(m_run.time.secsTo(m_sentAt) / 60);
    QString result = lateBy > 0min ? tr("done, %1 late").arg(formatDuration(lateBy)) : tr("done");
    if (!m_trouble.isEmpty()) {
        result = tr("not completed. %1").arg(m_trouble);
        logAndAlert(m_rack,
                    {tr("%1 was not completed. %2").arg(name, m_trouble), m_wanted,
                     "run of " + m_run.recall},
                    tr("the schedule"));
    } else if (m_wasStopped) {
        result = tr("stopped by hand");
    } else if (!m_sentAt.isValid()) {
        result = m_wanted.isEmpty() ? tr("left out for a later entry") : tr("done by hand");
        m_rack.activity().add(
            {.text = tr("%1 was %2").arg(name, result), .by = tr("the schedule")});
    }
    m_record.finish(m_run, result);
}

} // namespace rackpanel
