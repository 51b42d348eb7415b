#pragma once

#include "core/automation/schedule_record.h"
#include "core/model/targets.h"

#include <QSet>

namespace rackpanel {

class Rack;

class LaterRuns;

Origin scheduleOrigin();

/// One run of the schedule, from when it is due until it has ended. For up to a minute, or its
/// entry's `late`, it waits for its record to be saved, for earlier entries that came due with it,
/// and for its devices.
class ScheduledRun : public QObject
{
    Q_OBJECT

public:
    /// `age` is how long ago it was due. `request` is what it recalls.
    ScheduledRun(Rack &rack, ScheduleRecord &record, ScheduleRecord::Due due, Duration age,
                 Request request);
    /// A run that has not ended is recorded as cut short.
    ~ScheduledRun() override;

    const ScheduleRecord::Due &due() const { return m_due; }
    /// Whether it has `late` and has sent nothing. The next holder may then still make it.
    bool isWaiting() const { return m_unsent && !m_recordingSince; }
    bool hasUnsentChanges() const { return m_unsent.has_value(); }
    /// For when later runs have come due.
    void giveWayTo(const LaterRuns &later);
    /// Call it when the presets or the rack have changed. If its preset now does something else,
    /// the rest of the run is skipped.
    void compareWithPreset();

    /// Call these as the two stages of StateFile::save() finish for the schedule's record. A run
    /// with `late` saves the record itself.
    void setWritten();
    void setSynced(const Result<> &result);

    /// Sends what can be sent now. `earlier` are the preceding runs that came due with this one.
    void proceed(const QList<const ScheduledRun *> &earlier);
    bool hasEnded() const { return m_hasEnded; }
    /// Entries that came due together share this.
    Duration queuedAt() const { return m_queuedAt; }
    void setQueuedAt(Duration time) { m_queuedAt = time; }

signals:
    /// The run may be able to proceed now, or has ended.
    void changed();

private:
    /// Why the unsent changes must be dropped; empty if they may still be sent.
    QString reasonToSkip() const;
    bool isRecorded() const;
    /// Has the start recorded, if that is still to be done. Returns isRecorded().
    bool recordStart();
    /// Whether the earlier runs let this one go ahead. It may be skipped because of them.
    bool hasTurn(const QList<const ScheduledRun *> &earlier);
    /// Leaves out what would undo a change made by hand, on the devices that are not missing.
    void spareManualChanges(const QSet<QString> &missing);
    /// Ends the run with `result` if nothing is left of it.
    void endIfEmpty(const QString &result);
    /// The targets of the unsent changes, and of the remaining steps of a sequence.
    Targets targetsAhead() const;
    /// The devices that must answer for the run to succeed now.
    QStringList neededDevices() const;
    /// Pings the needed devices, and returns those that have not answered yet.
    QSet<QString> missingDevices();
    /// Sends the changes that do not depend on the missing devices. Does nothing for a sequence.
    void sendWithout(const QSet<QString> &missing);
    void sendAll();
    void submit(Request request);
    void skip(const QString &reason);
    void endIfDone();

    Rack &m_rack;
    ScheduleRecord &m_record;
    ScheduleRecord::Due m_due;
    /// What its preset did when it came due.
    QList<Change> m_recalled;
    bool m_isOutdated = false;
    /// What has not been submitted yet.
    std::optional<Request> m_unsent;
    Duration m_queuedAt{};
    /// By the rack's clock: when it was due, when it is too late, and when it stops waiting for
    /// earlier runs.
    Duration m_dueAt;
    Duration m_deadline;
    Duration m_turnAt;
    /// It was more than a minute late when it was noticed.
    bool m_wasMissed;
    std::optional<Duration> m_recordingSince;
    bool m_isWritten = false;
    std::optional<Result<>> m_synced;
    bool m_isWaitingForDevice = false;
    std::optional<Duration> m_firstAskedAt;
    QSet<QString> m_asked;
    QSet<QString> m_answered;
    /// The operations under way.
    QSet<quint64> m_open;
    /// The first thing that went wrong.
    QString m_failure;
    bool m_hasEnded = false;
};

/// Logs that the run is not made, and raises an alert unless the schedule is paused.
void reportSkippedRun(Rack &rack, const ScheduleRecord::Due &due, const QString &reason,
                      const QList<Change> &changes);

} // namespace rackpanel
