#include "core/automation/scheduled_run.h"

#include "core/rack/alerting.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

/// This long before its deadline, a run stops waiting and does what it can.
constexpr Duration lastChance = 5s;
/// A device that takes longer to answer does not hold up the others.
constexpr Duration deviceAnswerTime = 300ms;
/// A disk that takes longer to write does not hold up a run that switches nothing on.
constexpr Duration recordWriteTime = 250ms;

} // namespace

QString scheduleName()
{
    return ScheduledRun::tr("the schedule");
}

void reportSkippedRun(Rack &rack, const ScheduleRecord::Due &due, const QString &reason,
                      const QList<Change> &changes)
{
    const QString text = ScheduledRun::tr("\"%1\", due %2, was skipped, as %3.")
                             .arg(due.entry.recall, due.time.toString("yyyy-MM-dd HH:mm"), reason);
    rack.activity().add({.kind = Activity::Kind::Failure, .text = text, .by = scheduleName()});
    if (!due.isPaused)
        raiseAlert(rack, {text, relaysOf(changes), due.entry.key() + reason});
}

ScheduledRun::ScheduledRun(Rack &rack, ScheduleRecord &record, ScheduleRecord::Due due,
                           Duration age, Request request)
    : m_rack(rack),
      m_record(record),
      m_due(std::move(due)),
      m_unsent(std::move(request)),
      m_deadline(rack.clock().now() + std::max<Duration>(ScheduleRecord::grace - age, 1s))
{
}

ScheduledRun::~ScheduledRun()
{
    disconnect();
    if (m_unsent)
        skip(tr("the program that held the rack was closing"));
    if (!m_hasEnded)
        m_record.setResult(m_due, tr("cut short, as its holder ended"));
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
    const auto isSame = [this](const ScheduleEntry &entry) {
        return entry.key() == m_due.entry.key();
    };
    if (m_rack.isClosing())
        return tr("the program that held the rack was closing");
    if (m_record.isPaused())
        return tr("the schedule is paused");
    if (std::ranges::none_of(m_rack.config().schedule, isSame))
        return tr("its entry was changed while it waited");
    if (m_rack.clock().now() > m_deadline)
        return isRecorded() ? tr("its time passed more than a minute ago")
                            : tr("the disk took more than a minute to record it");
    if (m_synced && !isRecorded() && !*m_synced)
        return tr("it could not be recorded, and so might run twice. %1")
            .arg(m_synced->error().text.chopped(1));
    return {};
}

bool ScheduledRun::isRecorded() const
{
    // Switching a relay on twice is worse than skipping it, so only such a run waits for the sync.
    if (m_unsent && std::ranges::any_of(m_unsent->allChanges(), &Change::mayPowerOn))
        return m_synced && *m_synced;
    return m_isWritten || m_synced || m_rack.clock().now() >= m_queuedAt + recordWriteTime;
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
    if (!m_unsent)
        return;
    if (const QString reason = reasonToSkip(); !reason.isEmpty()) {
        skip(reason);
        return;
    }
    // Right after a stall, the rack drops whatever is asked.
    if (!isRecorded() || m_rack.stalls().isRecovering())
        return;
    const bool isLastChance = m_rack.clock().now() >= m_deadline - lastChance;
    const QList<Change> changes = m_unsent->allChanges();
    for (const ScheduledRun *other : earlier) {
        if (!isLastChance && !other->m_isWaitingForDevice)
            return;
        const Targets own(changes, m_rack.config());
        if (!isLastChance && own.overlap(other->targetsAhead()))
            return;
        // Starting now would end the other run. Only switching a relay off is worth that.
        if (own.contradict(other->targetsAhead())
            && std::ranges::none_of(changes, &Change::isRelayOff)) {
            skip(tr("\"%1\", which was due with it, was still running after a minute. Give it a "
                    "later time")
                     .arg(other->m_due.entry.recall));
            return;
        }
    }
    const QSet<QString> missing = isLastChance ? QSet<QString>() : missingDevices();
    const Duration now = m_rack.clock().now();
    m_isWaitingForDevice =
        !missing.isEmpty() && now >= m_firstAskedAt.value_or(now) + deviceAnswerTime;
    if (missing.isEmpty())
        sendAll();
    else if (m_isWaitingForDevice)
        sendWithout(missing);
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
        if (step.wait > 0ms || std::ranges::any_of(step.changes, &Change::mayPowerOn))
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
    m_unsent->changes.clear();
    for (const Change &change : changes) {
        // Followers wait for their leader. If a switch-off must wait, only routes go ahead.
        const DeviceConfig *device = m_rack.config().device(change.device);
        const QString leader =
            device && devices.contains(device->follows) ? device->follows : change.device;
        const bool waits = missing.contains(leader)
                           || (offMustWait && !change.isRelayOff() && !change.as<Route>());
        (waits ? m_unsent->changes : now.changes) << change;
    }
    if (m_unsent->changes.isEmpty())
        m_unsent.reset();
    if (!now.changes.isEmpty())
        submit(std::move(now));
}

void ScheduledRun::sendAll()
{
    if (std::optional<Request> request = std::exchange(m_unsent, std::nullopt))
        submit(std::move(*request));
}

void ScheduledRun::submit(Request request)
{
    request.origin.queuedAt = m_queuedAt;
    // Its followers were added when it came due.
    request.skipsFollowers = true;
    const bool repeats = request.sequence && request.sequence->repeats;
    const quint64 operation = m_rack.nextOperation();
    m_open << operation;
    m_rack.submit(std::move(request), this, [this](const Report &report) {
        if (!report.isComplete() && m_failure.isEmpty())
            m_failure =
                report.remarks(m_rack.config()).value(0, tr("a later command took its place"));
        m_open.remove(report.operation);
        endIfDone();
    });
    // A repeating sequence never ends, so the run is done once it has started.
    if (repeats && m_open.remove(operation))
        endIfDone();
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
    m_record.setResult(m_due, m_failure.isEmpty() ? tr("done") : m_failure);
    emit changed();
}

} // namespace rackpanel
