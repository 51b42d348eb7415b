#pragma once

#include "core/result.h"

#include <QDateTime>
#include <QFile>

#include <deque>

namespace rackpanel {

/// One thing that happened in the rack.
struct Activity
{
    enum class Kind { Route, Relay, Button, Setting, Online, Offline, Failure, Note };

    Kind kind = Kind::Note;
    QString text;
    /// Who or what caused it, where that is known.
    QString by;
    QString device;
    int number = 0;
    /// A route's input; 1 for a relay that is on or a button that is down.
    int value = 0;
    QDateTime time = QDateTime::currentDateTime();

    bool isTrouble() const { return kind == Kind::Offline || kind == Kind::Failure; }
    /// One printable line, with date and time.
    QString toText() const;
};

/// The latest activity in memory, and more of it in a file.
class ActivityLog : public QObject
{
    Q_OBJECT

public:
    static constexpr int capacity = 2000;
    /// At this size the file becomes PATH.1, and the one before that is dropped.
    static constexpr qint64 maxFileBytes = 1024 * 1024;

    /// Where the activity of a rack file is kept.
    static QString pathFor(const QString &rackPath);
    void writeTo(const QString &path) { m_file.setFileName(path); }
    QString path() const { return m_file.fileName(); }

    void add(const Activity &activity);
    /// Oldest first.
    const std::deque<Activity> &entries() const { return m_entries; }

signals:
    void added(const rackpanel::Activity &activity);

private:
    void append(const Activity &activity);

    std::deque<Activity> m_entries;
    QFile m_file;
    bool m_complained = false;
};

} // namespace rackpanel
