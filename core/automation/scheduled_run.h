#pragma once

#include "core/automation/run_plan.h"
#include "core/rack/records/alerting.h"
#include "core/rack/sequences/roll_call.h"

namespace rackpanel {

/// One run of the schedule while a holder is trying to make it. It remembers what has happened to
/// it, and leaves what is to happen to the plan.
class ScheduledRun : public QObject
{
    Q_OBJECT

public:
    /// `changed` runs when it may be able to proceed, perhaps inside a line's callback.
    ScheduledRun(Rack &rack, ScheduleRecord &record, DueRun run, QDateTime now,
                 std::function<void()> changed);

    const DueRun &due() const { return m_run; }
    /// Sends what can be sent now of the plan's request. `earlier` are the runs before this one.
    void proceed(const PlannedRun &plan, const Effects &effects,
                 const QList<const ScheduledRun *> &earlier);
    /// For a run that is no longer in the plan.
    void giveUp();

    /// Until it has, the next holder may still make it.
    bool hasStarted() const { return m_recordedAt.has_value(); }
    bool hasEnded() const { return m_isSent && m_operations.isEmpty(); }
    /// Set while it is more than a minute late, for want of a device or of the disk.
    std::optional<Incident> overdue() const;
    /// Records how it has ended, and raises its alert if it needs one.
    void conclude(const QDateTime &now);

private:
    /// Notes them as made, so that the later runs that were missed leave them out too.
    void settlePulses(const QList<ChannelId> &relays);
    /// Whether it would cut power where a hand has since kept `earlier` from powering down.
    bool reliesOn(const ScheduledRun &earlier) const;
    bool isHeldUpBy(const ScheduledRun &earlier, bool isLastChance) const;
    /// Those that must answer for the request to succeed. Empty while answers are awaited.
    std::optional<QSet<QString>> missingDevices(const Request &request);
    /// Has the start saved, and returns whether the request may go out.
    bool isRecorded(const Request &request);
    void submit(Request request);

    Rack &m_rack;
    ScheduleRecord &m_record;
    DueRun m_run;
    std::function<void()> m_changed;
    RollCall m_rollCall;
    QDateTime m_noticedAt;
    /// The last save of its start, and how far that has got.
    std::optional<Duration> m_recordedAt;
    bool m_isWritten = false;
    std::optional<Result<>> m_synced;
    /// When its first part was sent, what has been sent, and whether that is all there will be.
    QDateTime m_sentAt;
    QList<Change> m_sent;
    bool m_isSent = false;
    QSet<quint64> m_operations;
    /// As of the last proceed(): what it is for, and what it waits for other than earlier runs.
    QList<Change> m_wanted;
    QString m_obstacle;
    /// What a sequence has left out for a hand.
    QList<Change> m_overruled;
    /// The first thing that went wrong.
    QString m_trouble;
    bool m_wasStopped = false;
};

/// "The 22:00 \"Power down\"", with the date unless that is today.
QString runText(const QString &recall, const QDateTime &time, const QDateTime &now);

} // namespace rackpanel
