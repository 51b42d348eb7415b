#pragma once

#include "core/config/schedule_entry.h"
#include "core/model/schedule_state.h"
#include "core/room/schedule_store.h"

#include <QObject>

namespace rackpanel {

struct Recalls;
class ZoneRules;

/// The local time, whose zone the schedule's entries are meant in.
using WallClock = std::function<QDateTime()>;

/// An entry of the schedule on one of its days.
struct DueRun
{
    /// See StoredSchedule::Entry::id.
    int entry = 0;
    /// At "24:00", this is the day before `time`.
    QDate day;
    QDateTime time;
    QString recall;
    /// How late it may be made.
    std::chrono::seconds grace{};
    /// It has not ended, and is not too late.
    bool isOpen = false;
};

/// Which of the schedule's runs are over, and which are still to be made. Only the rack's holder
/// writes it, and it switches nothing itself.
class ScheduleRecord : public QObject
{
    Q_OBJECT

public:
    using Entries = QList<ScheduleEntry>;
    using Channels = QMap<ChannelId, StoredSchedule::Channel>;

    /// Reads the file.
    ScheduleRecord(const QString &rackPath, Disk &disk, Clock &clock, WallClock now);

    QDateTime now() const { return m_now(); }
    bool isPaused() const { return m_stored.paused; }
    ScheduleState state(const Entries &entries) const;

    /// Follows the entries and the clock. Those that are new have been there since `writtenAt`.
    /// Returns the runs from the oldest open one until now, in their order.
    QList<DueRun> advance(const Entries &entries, const QDateTime &writtenAt);
    /// A run is lost if what it would switch has been edited since it was due.
    void noteRecalls(const Entries &entries, const Recalls &recalls, qint64 writtenAt);
    /// Once this is saved, no other holder makes the run.
    void start(const DueRun &run);
    void finish(const DueRun &run, const QString &result);
    void save(const SharedTask::Done &synced = {}, const SharedTask::Done &written = {});

    /// Takes effect at once, before it is saved.
    void setPaused(const Entries &entries, bool paused, const SharedTask::Done &saved);
    /// Puts off the runs at `time` by `delay`, and those that they would reach. With no delay, it
    /// skips them. Returns the runs as they now stand. If there are any, call save().
    QList<DueRun> putOff(const Entries &entries, const QDateTime &time, std::chrono::minutes delay);

    /// What has not been reported yet. Whoever reports it clears it, and saves.
    QList<StoredSchedule::Lost> &lost() { return m_stored.lost; }
    qint64 &setBack() { return m_stored.setBack; }
    /// See ManualChanges.
    Channels &channels() { return m_stored.channels; }
    /// Why the schedule has paused itself, if it has.
    const QString &trouble() const { return m_trouble; }

signals:
    void changed();

private:
    using Record = StoredSchedule::Entry;
    class Calendar;

    /// Gives each entry a record, and drops the other records.
    void adopt(const Entries &entries, const QStringList &keys, qint64 now, qint64 writtenAt);
    void followClock(const Entries &entries, const QStringList &keys, qint64 now, ZoneRules &zone);
    /// Ends the runs up to `until`. The first that has not started is lost, for that cause.
    void pass(const Calendar &calendar, qint64 until, const QString &cause);
    void lose(Record &record, const QDateTime &time, const QString &cause);
    Record &recordOf(const DueRun &run);

    ScheduleStore m_store;
    WallClock m_now;
    StoredSchedule m_stored;
    QString m_trouble;
    int m_lastId = 0;
    int m_utcOffset = 0;
    bool m_isUnsaved = false;
};

} // namespace rackpanel
