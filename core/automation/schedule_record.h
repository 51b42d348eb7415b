#pragma once

#include "core/config/schedule_entry.h"
#include "core/model/schedule_state.h"
#include "core/storage/state_file.h"

#include <QMap>
#include <QObject>

namespace rackpanel {

/// What the schedule has done and is to do. It is kept in a file that only the rack's holder
/// writes, and it switches nothing itself. Each `now` is in the zone that the entries are meant in.
class ScheduleRecord : public QObject
{
    Q_OBJECT

public:
    using Entries = QList<ScheduleEntry>;

    /// A run that is later than this is skipped.
    static constexpr std::chrono::seconds grace{60};

    struct Due
    {
        ScheduleEntry entry;
        QDateTime time;
        /// Why it must not run; empty if it is to run now.
        QString skipReason;
        /// The schedule is paused, so nobody expects it.
        bool isPaused = false;
    };

    static QString pathFor(const QString &rackPath);
    /// The wall clock, in the system's zone.
    static QDateTime localNow();

    /// Reads the file.
    ScheduleRecord(const QString &path, Disk &disk, Clock &clock);

    bool isPaused() const { return m_paused; }
    ScheduleState state(const Entries &entries, const QDateTime &now) const;
    /// What has come due since the last call, by any process, in the order in which it is to run.
    /// If there is any, call save(), so that no other process can make the same runs.
    QList<Due> advance(const Entries &entries, const QDateTime &now);
    void setResult(const Due &due, const QString &result);
    /// See StateFile::save().
    void save(const SharedTask::Done &synced = {}, const SharedTask::Done &written = {});
    /// It counts at once.
    void setPaused(bool paused, const QDateTime &now, const SharedTask::Done &saved);
    /// Leaves out the runs that are next, and due at `time`. Returns whether there were any; if
    /// so, call save().
    bool skip(const Entries &entries, const QDateTime &time, const QDateTime &now);
    /// The entries whose run an earlier holder started and never ended.
    Entries interrupted(const Entries &entries) const;
    void forgetInterrupted();
    /// Why the schedule has paused itself, if it has.
    const QString &trouble() const { return m_trouble; }

signals:
    void changed();

private:
    enum class Progress { Ended, Running, Interrupted };
    struct Record
    {
        /// Whatever is due until then has been dealt with.
        qint64 seenUntil = 0;
        /// The local dates on which it ran or was skipped by hand, as Julian days.
        QList<qint64> spent;
        QString last;
        /// Of the last run, and when that was due.
        Progress progress = Progress::Ended;
        qint64 dueAt = 0;
    };
    struct Occurrence
    {
        QDate date;
        QDateTime time;
    };

    static std::optional<Occurrence> occurrenceAfter(const ScheduleEntry &entry,
                                                     const Record &record, const QDateTime &after);
    /// Gives each entry a record, and drops the others. Returns whether any was.
    bool adopt(const Entries &entries, const QDateTime &now);
    void load();

    StateFile m_file;
    QMap<QString, Record> m_records;
    QString m_trouble;
    bool m_paused = false;
};

} // namespace rackpanel
