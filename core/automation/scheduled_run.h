#pragma once

#include "core/automation/schedule_record.h"
#include "core/model/targets.h"

#include <QSet>

namespace rackpanel {

class Rack;

/// Who asks, when the schedule does.
QString scheduleName();

/// One run of the schedule, from when it is due until it has ended. Within its minute it waits for
/// its record to be saved, for the entries that are due with it, and for its devices.
class ScheduledRun : public QObject
{
    Q_OBJECT

public:
    /// `age` is how long ago it was due. `request` is what it recalls.
    ScheduledRun(Rack &rack, ScheduleRecord &record, ScheduleRecord::Due due, Duration age,
                 Request request);
    /// One that has not ended is recorded as cut short.
    ~ScheduledRun() override;

    /// Each passes on how the schedule's record was saved. See StateFile::save().
    void setWritten();
    void setSynced(const Result<> &result);

    /// Sends what may go now. `earlier` are the runs before it among those that came due together.
    void proceed(const QList<const ScheduledRun *> &earlier);
    bool hasEnded() const { return m_hasEnded; }
    /// Entries that came due together share this.
    Duration queuedAt() const { return m_queuedAt; }
    void setQueuedAt(Duration time) { m_queuedAt = time; }

signals:
    /// It may be able to proceed now, or it has ended.
    void changed();

private:
    /// Why what is unsent must not be sent any more; empty if it may.
    QString reasonToSkip() const;
    bool isRecorded() const;
    /// What it has still to do, sent or not.
    Targets targetsAhead() const;
    /// The devices that it would fail without, were it sent now.
    QStringList neededDevices() const;
    /// Asks those that have not answered yet. Returns the ones that are not known to be there.
    QSet<QString> missingDevices();
    /// Of a preset, sends what needs none of these devices.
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
    /// The end of its minute.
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
