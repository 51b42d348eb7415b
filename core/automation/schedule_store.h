#pragma once

#include "core/model/change.h"
#include "core/storage/state_file.h"

#include <QMap>

namespace rackpanel {

/// What the schedule must remember from one holder to the next. Times are in ms since the epoch,
/// and days are Julian days.
struct StoredSchedule
{
    enum class Progress {
        Ended,
        Waiting, ///< it may be made late, and has sent nothing; the next holder may still make it
        Running,
        Interrupted,
    };

    struct Entry
    {
        /// Everything due up to this time has been dealt with.
        qint64 seenUntil = 0;
        /// The local days on which it came due or was skipped by hand.
        QList<qint64> spent;
        QString last;
        /// The most recent days on which it was skipped by hand.
        QList<qint64> skipped;
        /// Since when the entry has been in the rack file with this time and these days.
        qint64 since = 0;
        /// When its other settings were edited, until the runs before that have been dealt with.
        qint64 editedAt = 0;
        /// The state of the last run, and when that run was due.
        Progress progress = Progress::Ended;
        qint64 dueAt = 0;
        qint64 dueDay = 0;
        /// Its first run after `seenUntil`, and its preset. They outlast an edit of the entry.
        qint64 nextAt = 0;
        qint64 nextDay = 0;
        QString recall;
        /// The day of a run whose time had passed when the clock was set back to before it.
        qint64 rewoundDay = 0;
    };

    /// A run that was missed, and then ruled out before any holder had reported it.
    struct Forgone
    {
        QString recall;
        qint64 dueAt = 0;
        /// By a pause, or else by an edit of its entry.
        bool isByPause = false;
    };

    /// An output or relay. Its states are inputs, or 1 for on and 0 for off.
    struct Channel
    {
        /// Empty if it is expected to change by itself.
        std::optional<int> lastKnown;
        /// When someone last set it by hand, or 0, and to what.
        qint64 setAt = 0;
        int setTo = 0;

        bool operator==(const Channel &) const = default;
    };

    bool paused = false;
    /// By ScheduleEntry::key().
    QMap<QString, Entry> entries;
    QList<Forgone> forgone;
    /// Kept only while an entry has `late`.
    QMap<ChannelId, Channel> channels;
    /// By how many ms the clock has been set back, until a holder has reported that.
    qint64 setBack = 0;
};

/// The file of the schedule's record. It lies beside the rack file, so that it moves with the rack
/// and is the same for every user. A copy in the user's data folder serves while that folder
/// cannot be written, or has gone.
class ScheduleStore
{
public:
    static QString pathBeside(const QString &rackPath);
    static QString pathInDataFolder(const QString &rackPath);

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
