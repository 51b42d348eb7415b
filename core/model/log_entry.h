#pragma once

#include "core/model/activity.h"

#include <optional>

namespace rackpanel {

/// An Activity as the log file keeps it, in words.
struct LogEntry
{
    /// "2027-03-14 19:30:00.000", in the holder's time zone.
    QString time;
    QString text;
    QString by;
    bool isTrouble = false;

    /// For `reader`, see Requester::toText().
    static LogEntry of(const Activity &activity, qint64 reader = 0);
    /// Empty for a line that is no entry, such as one that a full disk cut short.
    static std::optional<LogEntry> fromLine(const QString &line);
    QString toLine() const;
    /// The two parts of `by`. See Requester::via.
    QString via() const;
    QString requester() const;
};

/// The entries of the log file and of its predecessor, oldest first. It blocks on the disk.
QList<LogEntry> readLog(const QString &path);
/// Puts `recent`, which a seat has in memory, in place of the same entries of the file.
QList<LogEntry> joinLogs(QList<LogEntry> stored, const QList<LogEntry> &recent);

} // namespace rackpanel
