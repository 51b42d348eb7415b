#pragma once

#include "core/rack/activity.h"

#include <QFile>

#include <deque>

namespace rackpanel {

/// The latest activity in memory, and more of it in a file.
class ActivityLog : public QObject
{
    Q_OBJECT

public:
    /// At this size the file becomes PATH.1, and the one before that is dropped.
    static constexpr qint64 maxFileBytes = 1024 * 1024;

    /// Where the activity of a rack file is kept.
    static QString pathFor(const QString &rackPath);
    void writeTo(const QString &path) { m_file.setFileName(path); }
    QString path() const { return m_file.fileName(); }

    void add(const Activity &activity);
    /// Tells those who watch each change, and keeps nothing.
    void mention(const Activity &activity) { emit mentioned(activity); }
    /// Oldest first.
    const std::deque<Activity> &entries() const { return m_entries; }

signals:
    void added(const rackpanel::Activity &activity);
    void mentioned(const rackpanel::Activity &activity);

private:
    void append(const Activity &activity);

    std::deque<Activity> m_entries;
    QFile m_file;
    bool m_complained = false;
};

} // namespace rackpanel
