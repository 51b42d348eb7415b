#pragma once

#include "core/base/shared_task.h"
#include "core/model/activity.h"
#include "core/storage/disk.h"

#include <QObject>

#include <deque>

namespace rackpanel {

/// The latest activity in memory, and more of it in a file.
class ActivityLog : public QObject
{
    Q_OBJECT

public:
    /// At this size the file becomes PATH.1, and the one before that gets its time for a suffix.
    static constexpr qint64 maxFileBytes = 1024 * 1024;
    /// Of those, older ones go, and so do the oldest beyond the number.
    static constexpr int keptDays = 366;
    static constexpr int keptFiles = 100;

    /// Waits until every line is written.
    ~ActivityLog() override;

    static QString pathFor(const QString &rackPath);
    void writeTo(const QString &path, Disk &disk);
    const QString &path() const { return m_path; }

    void add(const Activity &activity);
    void addFailure(const QString &text, const Requester &by = {});
    /// Emits mentioned() for live watchers, without storing the entry.
    void mention(const Activity &activity) { emit mentioned(activity); }
    /// Oldest first.
    const std::deque<Activity> &entries() const { return m_entries; }

signals:
    void added(const rackpanel::Activity &activity);
    void mentioned(const rackpanel::Activity &activity);

private:
    void write(const SharedTask::Done &done);

    std::deque<Activity> m_entries;
    QString m_path;
    QByteArrayList m_unwritten;
    bool m_complained = false;
    SharedTask m_writing{[this](const SharedTask::Done &done) { write(done); }};
    std::unique_ptr<DiskQueue> m_queue;
};

} // namespace rackpanel
