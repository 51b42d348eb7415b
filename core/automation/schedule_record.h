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
        /// The schedule is paused, so skipping the run raises no alert.
        bool isPaused = false;
    };

    static QString pathFor(const QString &rackPath);
    static QDateTime localNow();

    /// Reads the file.
    ScheduleRecord(const QString &path, Disk &disk, Clock &clock);

    bool isPaused() const { return m_paused; }
    ScheduleState state(const Entries &entries, const QDateTime &now) const;
    /// The runs that have come due since any process last called this, in the order to run them. If
    /// there are any, call save(), so that no other process repeats them.
    QList<Due> advance(const Entries &entries, const QDateTime &now);
    void setResult(const Due &due, const QString &result);
    void save(const SharedTask::Done &synced = {}, const SharedTask::Done &written = {});
    /// Takes effect at once, before it is saved.
    void setPaused(bool paused, const QDateTime &now, const SharedTask::Done &saved);
    /// Skips each entry whose next run is at `time`. If it returns true, call save().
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
        /// Everything due up to this time, in ms since the epoch, has been dealt with.
        qint64 seenUntil = 0;
        /// The local dates on which it ran or was skipped by hand, as Julian days.
        QList<qint64> spent;
        QString last;
        /// The state of the last run, and when that run was due.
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
    /// Gives each entry a record, and drops the other records. Returns whether anything changed.
    bool adopt(const Entries &entries, const QDateTime &now);
    void load();

    StateFile m_file;
    QMap<QString, Record> m_records;
    QString m_trouble;
    bool m_paused = false;
};

} // namespace rackpanel
