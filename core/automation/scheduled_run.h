#pragma once

#include "core/automation/schedule_record.h"
#include "core/model/targets.h"

#include <QSet>

namespace rackpanel {

class Rack;

/// The requester name of scheduled runs.
QString scheduleName();

/// One run of the schedule, from when it is due until it has ended. For up to a minute it waits for
/// its record to be saved, for earlier entries that came due with it, and for its devices.
class ScheduledRun : public QObject
{
    Q_OBJECT

public:
    /// `age` is how long ago it was due. `request` is what it recalls.
    ScheduledRun(Rack &rack, ScheduleRecord &record, ScheduleRecord::Due due, Duration age,
                 Request request);
    /// A run that has not ended is recorded as cut short.
    ~ScheduledRun() override;

    /// Call these as the two stages of StateFile::save() finish for the schedule's record.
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
    /// What has not been submitted yet.
    std::optional<Request> m_unsent;
    Duration m_queuedAt{};
    /// When ScheduleRecord::grace runs out.
    Duration m_deadline{};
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
