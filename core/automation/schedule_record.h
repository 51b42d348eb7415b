#pragma once

#include "core/automation/schedule_store.h"
#include "core/config/schedule_entry.h"
#include "core/model/schedule_state.h"

#include <QObject>

namespace rackpanel {

class ZoneRules;

/// The local time, whose zone the schedule's entries are meant in.
using WallClock = std::function<QDateTime()>;

/// What the schedule has done and has still to do. Only the rack's holder writes it, and it
/// switches nothing itself.
class ScheduleRecord : public QObject
{
    Q_OBJECT

public:
    using Entries = QList<ScheduleEntry>;
    using Channels = QMap<ChannelId, StoredSchedule::Channel>;

    struct Due
    {
        ScheduleEntry entry;
        QDateTime time;
        /// Why it must not run; empty if it is to run now.
        QString skipReason;
        /// The schedule is paused, so skipping the run raises no alert.
        bool isPaused = false;
        /// The day that it belongs to. At "24:00", that is the day before `time`.
        QDate day;
    };

    /// Reads the file.
    ScheduleRecord(const QString &rackPath, Disk &disk, Clock &clock, WallClock now);

    QDateTime now() const { return m_now(); }
    bool isPaused() const { return m_stored.paused; }
    ScheduleState state(const Entries &entries) const;

    /// For a holder that starts. Entries that no holder has seen have been in the rack file since
    /// `writtenAt` at least, so one with `late` may have been missed since then.
    void begin(const Entries &entries, const QDateTime &writtenAt);
    /// The runs that have come due since any process last called this, in the order to run them.
    /// Call save() before making one, so that no other process repeats it.
    QList<Due> advance(const Entries &entries);
    /// A run with `late` counts as still to be made, until this is called and saved.
    void setStarted(const Due &due);
    void setResult(const Due &due, const QString &result);
    /// Every run that was due in the last day, made or not, oldest first. It leaves out those that
    /// were skipped by hand.
    QList<Due> lastDay(const Entries &entries) const;
    void save(const SharedTask::Done &synced = {}, const SharedTask::Done &written = {});

    /// Takes effect at once, before it is saved.
    void setPaused(const Entries &entries, bool paused, const SharedTask::Done &saved);
    /// Skips each entry whose next run is at `time`. If it returns true, call save().
    bool skip(const Entries &entries, const QDateTime &time);

    /// The entries whose run an earlier holder started and never ended.
    Entries interrupted(const Entries &entries) const;
    void forgetInterrupted();

    /// By how much the clock has been set back since the last call, if that matters to the
    /// schedule.
    std::optional<std::chrono::seconds> takeSetBack();

    /// See ManualChanges.
    Channels &channels() { return m_stored.channels; }
    /// Why the schedule has paused itself, if it has.
    const QString &trouble() const { return m_trouble; }

signals:
    void changed();

private:
    using Progress = StoredSchedule::Progress;
    using Record = StoredSchedule::Entry;

    /// Adapts the records to the entries, the clock and its zone. Returns whether to save them.
    bool update(const Entries &entries, const QDateTime &now, const QDateTime &writtenAt);
    /// Gives each entry a record, and drops the other records. Returns whether anything changed.
    bool adopt(const Entries &entries, const QDateTime &now, const QDateTime &writtenAt);
    /// Returns whether the clock has been set back.
    bool followClock(const ScheduleEntry &entry, qint64 now, ZoneRules &zone);
    /// Brings each record's `nextAt` up to date. Returns whether anything changed.
    bool noteNextRuns(const Entries &entries, const QDateTime &now);
    /// If the record has a run due by `time` that no holder has seen, keeps it to be reported.
    void forgo(const Record &record, qint64 time, bool isByPause);
    /// Adds the entry's runs to `due`.
    void advance(const ScheduleEntry &entry, qint64 now, ZoneRules &zone, QList<Due> &due);
    void setProgress(const Due &due, Progress progress, const QString &text);

    ScheduleStore m_store;
    WallClock m_now;
    StoredSchedule m_stored;
    QString m_trouble;
    int m_utcOffset = 0;
};

/// "its time passed more than a minute ago"
QString missedReason(const ScheduleEntry &entry);

} // namespace rackpanel
