#pragma once

#include "core/model/change.h"
#include "core/storage/state_file.h"

#include <QDate>
#include <QMap>

namespace rackpanel {

/// What the schedule must remember from one holder to the next. A run is an entry on a local day,
/// so that no change of the clock or its zone can make two of one. Times are in ms since the epoch.
struct StoredSchedule
{
    struct Entry
    {
        /// The runs before this day are over. Until it is known, those up to `seenUntil` are.
        QDate openFrom;
        qint64 seenUntil = 0;
        /// The days on which it has started or was skipped by hand, and the latest of the latter.
        QList<QDate> spent;
        QList<QDate> skipped;
        /// A day that was over, and is open again since the clock was set back.
        QDate rewound;
        QDate postponed;
        qint64 postponedBy = 0;
        /// Since when the entry has had its time and days.
        qint64 since = 0;
        /// When the run that has started and not ended was due, or 0.
        qint64 running = 0;
        QString last;
        /// Its next run, its preset, and a digest of that. They outlast an edit of the entry.
        qint64 nextAt = 0;
        QString recall;
        QString digest;
        /// Stays the same through edits. It is not saved.
        int id = 0;
    };

    /// A run that was not made or not finished, until an alert has told of it.
    struct Lost
    {
        QString recall;
        qint64 dueAt = 0;
        /// Empty if it fell in a pause, which needs no alert.
        QString cause;
    };

    /// An output or relay. Its states are those of Effects.
    struct Channel
    {
        /// Empty if it is expected to change by itself.
        std::optional<int> lastKnown;
        /// When someone last set it by hand, or 0, and to what.
        qint64 setAt = 0;
        int setTo = 0;
    };

    bool paused = false;
    /// By ScheduleEntry::key().
    QMap<QString, Entry> entries;
    QList<Lost> lost;
    QMap<ChannelId, Channel> channels;
    /// The latest look at the clock, and by how much it has been set back, until that is reported.
    qint64 seen = 0;
    qint64 setBack = 0;
};

/// The causes of lost runs that outlast a holder.
QString cutShortCause();
QString editedCause();
QString pausedCause();

/// The file of the schedule's record. It lies beside the rack file, so that it moves with the rack
/// and is the same for every user. A copy in the user's data folder serves while that folder
/// cannot be written, or has gone.
class ScheduleStore
{
public:
    static QString pathBeside(const QString &rackPath);
    static QString pathInDataFolder(const QString &rackPath);
    /// The edits that pause the schedule, and keep the rest of its record. Blocks on the disk.
    static QList<FileEdit> pausing(const QString &rackPath);

    /// With an empty path, nothing is kept.
    ScheduleStore(const QString &rackPath, Disk &disk, Clock &clock);

    /// Reads both places, and blocks on the disk. An error names the file that is damaged.
    Result<StoredSchedule> load();
    void save(const StoredSchedule &schedule, const SharedTask::Done &synced = {},
              const SharedTask::Done &written = {});

private:
    QString m_rackPath;
    StateFile m_copy;
    /// Its path is empty if the folder is read-only.
    StateFile m_beside;
    /// Tells which of two files is the later, whatever the clock said.
    qint64 m_saves = 0;
};

} // namespace rackpanel
