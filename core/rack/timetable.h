#pragma once

#include "core/files/schedule_entry.h"
#include "core/rack/schedule_state.h"

#include <QMap>
#include <QObject>

namespace rackpanel {

/// What the schedule has done and is to do. It is kept in a file that only the rack's holder
/// writes, and it switches nothing itself. Each `now` is in the zone that the entries are meant in.
class Timetable : public QObject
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
        QString excuse;
    };

    static QString pathFor(const QString &rackPath);
    /// The wall clock, in the system's zone.
    static QDateTime localNow();

    explicit Timetable(QString path) : m_path(std::move(path)) {}

    ScheduleState state(const Entries &entries, const QDateTime &now);
    /// What has come due since the last call, by any process. A run that this returns is on disk as
    /// made, so that nothing can make it twice.
    QList<Due> advance(const Entries &entries, const QDateTime &now);
    void setResult(const Due &due, const QString &result);
    Result<> setPaused(bool paused, const QDateTime &now);
    /// Leaves out the runs that are next, and due at `time`.
    Result<> skip(const Entries &entries, const QDateTime &time, const QDateTime &now);
    /// Why the schedule has paused itself, if it has.
    const QString &trouble() const { return m_trouble; }

signals:
    void changed();

private:
    struct Record
    {
        /// Whatever is due until then has been dealt with.
        qint64 seenUntil = 0;
        /// The local dates on which it ran or was skipped by hand, as Julian days.
        QList<qint64> spent;
        QString last;
    };
    struct Turn
    {
        QDate date;
        QDateTime time;
    };

    static std::optional<Turn> turnAfter(const ScheduleEntry &entry, const Record &record,
                                         const QDateTime &after);
    /// Gives each entry a record, and drops the others. Returns whether any was.
    bool adopt(const Entries &entries, const QDateTime &now);
    void load();
    Result<> save();

    QString m_path;
    QMap<QString, Record> m_records;
    QString m_trouble;
    bool m_paused = false;
    bool m_loaded = false;
};

} // namespace rackpanel
