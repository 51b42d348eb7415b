#include "core/automation/scheduled_run.h"

#include "core/automation/late_runs.h"
#include "core/automation/manual_changes.h"
#include "core/base/duration_text.h"
#include "core/model/recall.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {
namespace {

/// This long before its deadline, a run stops waiting and does what it can.
constexpr Duration lastChance = 5s;
/// A device that takes longer to answer does not hold up the others.
constexpr Duration deviceAnswerTime = 300ms;
/// A disk that takes longer to write does not hold up a run that switches nothing on.
constexpr Duration recordWriteTime = 250ms;

QString dueText(const ScheduleRecord::Due &due)
{
    return due.time.toString("yyyy-MM-dd HH:mm");
}

} // namespace

Origin scheduleOrigin()
{
    return {Origin::Kind::Schedule, ScheduledRun::tr("the schedule")};
}

void reportSkippedRun(Rack &rack, const ScheduleRecord::Due &due, const QString &reason,
                      const QList<Change> &changes)
{
    const QString text = ScheduledRun::tr("\"%1\", due %2, was skipped, as %3.")
                             .arg(due.entry.recall, dueText(due), reason);
    const Incident incident{text, relaysOf(changes), due.entry.key() + reason};
    rack.activity().addFailure(toText(incident, rack), scheduleOrigin().by);
    if (!due.isPaused)
        raiseAlert(rack, incident);
}

ScheduledRun::ScheduledRun(Rack &rack, ScheduleRecord &record, ScheduleRecord::Due due,
                           Duration age, Request request)
    : m_rack(rack),
      m_record(record),
      m_due(std::move(due)),
      m_recalled(request.allChanges()),
      m_unsent(std::move(request)),
      m_dueAt(rack.clock().now() - age),
      m_deadline(std::max<Duration>(m_dueAt + m_due.entry.grace(), rack.clock().now() + 1s)),
      m_turnAt(rack.clock().now() + ScheduleEntry::usualGrace - lastChance),
      m_wasMissed(age > ScheduleEntry::usualGrace)
{
    if (!m_due.entry.late)
        m_recordingSince = rack.clock().now();
}

ScheduledRun::~ScheduledRun()
{
    disconnect();
    if (isWaiting())
        return;
    if (m_unsent)
        skip(tr("the program that held the rack was closing"));
    if (!m_hasEnded)
        m_record.setResult(m_due, tr("cut short, as its holder ended"));
}

void ScheduledRun::giveWayTo(const LaterRuns &later)
{
    if (!m_unsent)
        return;
    QList<Change> leftOut = later.leaveOutSuperseded(*m_unsent, m_rack.config());
    if (leftOut.isEmpty())
        return;
    const QString text =
        (m_unsent->allChanges().isEmpty()
             ? tr("\"%1\", due %2, was left out, since a later entry sets the same things.")
             : tr("Part of \"%1\", due %2, was left out, since a later entry sets it."))
            .arg(m_due.entry.recall, dueText(m_due));
    m_rack.activity().add({.text = text, .by = scheduleOrigin().by});
    leftOut.removeIf([&later](const Change &change) {
        return !change.isRelayOff() || later.sets(change.channelId());
    });
    if (!leftOut.isEmpty())
        raiseAlert(m_rack, {text, relaysOf(leftOut)});
    endIfEmpty(tr("left out for a later entry"));
}

void ScheduledRun::compareWithPreset()
{
    if (!m_unsent)
        return;
    const Result<Request> request = unattendedRecall(m_due.entry.recall, m_rack.config(),
                                                     scheduleOrigin(), m_rack.presets().index());
    m_isOutdated = !request || request->allChanges() != m_recalled;
}

void ScheduledRun::spareManualChanges(const QSet<QString> &missing)
{
    if (!m_unsent || !m_due.entry.late)
        return;
    const RackConfig &config = m_rack.config();
    const Targets manual(setByHandSince(m_due.time, m_record, config), config);
    const QList<Change> leftOut = leaveOutUndoing(*m_unsent, config, [&](const Change &change) {
        const Device *device = m_rack.device(change.device);
        const bool isOffAlready =
            device && change.isRelayOff() && device->reading(change.number).confirmed == 0;
        return !missing.contains(change.device) && !isOffAlready
               && Targets({change}, config).contradict(manual);
    });
    if (leftOut.isEmpty())
        return;
    const QString more =
        leftOut.size() > 1 ? tr(", and %1 more").arg(leftOut.size() - 1) : QString();
    const QString text =
        tr("\"%1\", due %2, would undo what has been set by hand since. Left out: %3%4.")
            .arg(m_due.entry.recall, dueText(m_due), toText(leftOut.first(), config), more);
    logAndAlert(m_rack, {text, relaysOf(leftOut)}, scheduleOrigin().by);
    m_failure = tr("left alone what had been set by hand");
    endIfEmpty(m_failure);
}

void ScheduledRun::endIfEmpty(const QString &result)
{
    if (!m_unsent || !m_unsent->allChanges().isEmpty())
        return;
    m_unsent.reset();
    if (m_failure.isEmpty())
        m_failure = result;
    endIfDone();
}

void ScheduledRun::setWritten()
{
    m_isWritten = true;
    emit changed();
}

void ScheduledRun::setSynced(const Result<> &result)
{
    m_synced = result;
    emit changed();
}

QString ScheduledRun::reasonToSkip() const
{
    const QList<ScheduleEntry> &entries = m_rack.config().schedule;
    const auto entry = std::ranges::find(entries, m_due.entry.key(), &ScheduleEntry::key);
    if (m_rack.isClosing())
        return tr("the program that held the rack was closing");
    if (m_record.isPaused())
        return tr("the schedule is paused");
    if (entry == entries.end())
        return tr("its entry was changed while it waited");
    if (!entry->fallsOn(m_due.day) || !entry->unclear.isEmpty())
        return tr("the holidays were changed while it waited");
    if (m_isOutdated)
        return tr("its preset was changed while it waited");
    if (m_rack.clock().now() > m_deadline)
        return isWaiting() || isRecorded() ? missedReason(m_due.entry)
               : m_due.entry.late          ? tr("the disk took too long to record it")
                                           : tr("the disk took more than a minute to record it");
    if (m_synced && !isRecorded() && !*m_synced)
        return tr("it could not be recorded, and so might run twice. %1")
            .arg(m_synced->error().text.chopped(1));
    return {};
}

bool ScheduledRun::isRecorded() const
{
    // Switching a relay on twice is worse than skipping it, so only such a run waits for the sync.
    // So does a missed run, since an earlier holder may have made it and failed to record that.
    if (m_wasMissed
        || (m_unsent && std::ranges::any_of(m_unsent->allChanges(), &Change::mayPowerOn)))
        return m_synced && *m_synced;
    return m_isWritten || m_synced
           || (m_recordingSince && m_rack.clock().now() >= *m_recordingSince + recordWriteTime);
}

bool ScheduledRun::recordStart()
{
    if (!m_recordingSince) {
        m_recordingSince = m_rack.clock().now();
        m_record.setStarted(m_due);
        const QPointer self(this);
        m_record.save(
            [self](const Result<> &synced) {
                if (self)
                    self->setSynced(synced);
            },
            [self](const Result<> &) {
                if (self)
                    self->setWritten();
            });
    }
    return isRecorded();
}

Targets ScheduledRun::targetsAhead() const
{
    QList<Change> changes = m_unsent ? m_unsent->allChanges() : QList<Change>();
    for (const quint64 operation : m_open)
        changes += m_rack.sequencer().changesAhead(operation);
    return {changes, m_rack.config()};
}

void ScheduledRun::proceed(const QList<const ScheduledRun *> &earlier)
{
    if (!m_unsent || (isWaiting() && m_rack.isClosing()))
        return;
    if (const QString reason = reasonToSkip(); !reason.isEmpty()) {
        skip(reason);
        return;
    }
    // Right after a stall, the rack drops whatever is asked.
    if ((!isWaiting() && !isRecorded()) || m_rack.stalls().isRecovering() || !hasTurn(earlier))
        return;

    const Duration now = m_rack.clock().now();
    const QSet<QString> missing =
        now >= m_deadline - lastChance ? QSet<QString>() : missingDevices();
    m_isWaitingForDevice =
        !missing.isEmpty() && now >= m_firstAskedAt.value_or(now) + deviceAnswerTime;
    if (missing.isEmpty() || (m_isWaitingForDevice && !m_unsent->sequence))
        spareManualChanges(missing);
    if (missing.isEmpty())
        sendAll();
    else if (m_isWaitingForDevice)
        sendWithout(missing);
}

bool ScheduledRun::hasTurn(const QList<const ScheduledRun *> &earlier)
{
    const Duration now = m_rack.clock().now();
    const bool isLastChance = now >= m_deadline - lastChance;
    const QList<Change> changes = m_unsent ? m_unsent->allChanges() : QList<Change>();
    const Targets own = earlier.isEmpty() ? Targets() : Targets(changes, m_rack.config());
    const bool switchesRelayOff = std::ranges::any_of(changes, &Change::isRelayOff);
    // NOLINTNEXTLINE(readability-use-anyofallof): the loop has effects
    for (const ScheduledRun *other : earlier) {
        const Targets ahead = other->targetsAhead();
        // The other run may wait for hours, and a relay must not stay on for that long.
        if (other->m_isWaitingForDevice && own.overlap(ahead) && !switchesRelayOff)
            m_turnAt = now + ScheduleEntry::usualGrace - lastChance;
        if (!isLastChance && now < m_turnAt && (!other->m_isWaitingForDevice || own.overlap(ahead)))
            return false;
        // Starting now would end the other run. Only switching a relay off is worth that.
        if (own.contradict(ahead) && !switchesRelayOff) {
            if (isLastChance)
                skip(tr("\"%1\", which was due with it, was still running after %2. Give it a "
                        "later time")
                         .arg(other->m_due.entry.recall, m_due.entry.late
                                                             ? formatDuration(*m_due.entry.late)
                                                             : tr("a minute")));
            return false;
        }
    }
    return true;
}

QStringList ScheduledRun::neededDevices() const
{
    if (!m_unsent || !m_unsent->sequence)
        return m_unsent ? devicesOf(m_unsent->changes) : QStringList();
    QList<Change> changes;
    for (const Sequence::Step &step : m_unsent->sequence->steps) {
        if (!step.fallback)
            changes += step.named();
        // Devices of later steps may be powered up by this one, so they need not answer yet.
        if (step.wait > 0ms || !step.awaited.isEmpty()
            || std::ranges::any_of(step.changes, &Change::mayPowerOn))
            break;
    }
    return devicesOf(changes);
}

QSet<QString> ScheduledRun::missingDevices()
{
    m_firstAskedAt = m_firstAskedAt.value_or(m_rack.clock().now());
    QSet<QString> missing;
    for (const QString &id : neededDevices()) {
        Device *device = m_rack.device(id);
        const bool seemsThere = device && device->isRead();
        if (!seemsThere)
            m_answered.remove(id);
        if (m_answered.contains(id))
            continue;
        missing << id;
        // A device that was just unplugged still seems online, and a run is sent only once.
        if (!seemsThere || m_asked.contains(id))
            continue;
        m_asked << id;
        device->ping([self = QPointer(this), id](const Outcome &outcome) {
            if (!self)
                return;
            self->m_asked.remove(id);
            if (outcome.confirmed()) {
                self->m_answered << id;
                emit self->changed();
            }
        });
    }
    return missing;
}

void ScheduledRun::sendWithout(const QSet<QString> &missing)
{
    if (!m_unsent || m_unsent->sequence)
        return;
    const QList<Change> changes = m_unsent->changes;
    const bool offMustWait = std::ranges::any_of(changes, [&missing](const Change &change) {
        return change.isRelayOff() && missing.contains(change.device);
    });
    const QStringList devices = devicesOf(changes);
    Request now = *m_unsent;
    now.changes.clear();
    QList<Change> rest;
    for (const Change &change : changes) {
        // Followers wait for their leader. If a switch-off must wait, only routes go ahead.
        const DeviceConfig *device = m_rack.config().device(change.device);
        const QString leader =
            device && devices.contains(device->follows) ? device->follows : change.device;
        const bool waits = missing.contains(leader)
                           || (offMustWait && !change.isRelayOff() && !change.as<Route>());
        (waits ? rest : now.changes) << change;
    }
    if (now.changes.isEmpty() || !recordStart())
        return;
    m_unsent->changes = rest;
    if (rest.isEmpty())
        m_unsent.reset();
    submit(std::move(now));
}

void ScheduledRun::sendAll()
{
    if (!m_unsent || !recordStart())
        return;
    if (std::optional<Request> request = std::exchange(m_unsent, std::nullopt))
        submit(std::move(*request));
}

void ScheduledRun::submit(Request request)
{
    request.origin.queuedAt = m_queuedAt;
    // Its followers were added when it came due.
    request.skipsFollowers = true;
    const auto finished = [this](const Report &report) {
        if (!report.isComplete() && m_failure.isEmpty())
            m_failure =
                report.remarks(m_rack.config()).value(0, tr("a later command took its place"));
        m_open.remove(report.operation);
        endIfDone();
    };
    // A repeating sequence never ends, so the run is done once it has started.
    const bool repeats = request.sequence && request.sequence->repeats;
    m_open << m_rack.submit(std::move(request), this, finished,
                            repeats ? Rack::Await::Start : Rack::Await::End);
}

void ScheduledRun::skip(const QString &reason)
{
    m_due.isPaused = m_record.isPaused();
    if (const std::optional<Request> request = std::exchange(m_unsent, std::nullopt))
        reportSkippedRun(m_rack, m_due, reason, request->allChanges());
    if (m_failure.isEmpty())
        m_failure = tr("skipped, as %1").arg(reason);
    endIfDone();
}

void ScheduledRun::endIfDone()
{
    if (m_unsent || !m_open.isEmpty() || std::exchange(m_hasEnded, true))
        return;
    const auto lateBy =
        std::chrono::floor<std::chrono::minutes>(m_recordingSince.value_or(m_dueAt) - m_dueAt);
    const QString done =
        lateBy > 0min ? tr("done, %1 late").arg(formatDuration(lateBy)) : tr("done");
    m_record.setResult(m_due, m_failure.isEmpty() ? done : m_failure);
    emit changed();
}

} // namespace rackpanel
