#pragma once

#include "core/files/file_system.h"

#include <QFileSystemWatcher>
#include <QTimer>

#include <functional>

namespace rackpanel {

/// Watches paths that may be replaced, deleted or not there yet, and reports a burst as one change.
class FileWatch : public QObject
{
    Q_OBJECT

public:
    /// `contents` names files inside the roots, and is asked again after each change.
    FileWatch(QStringList roots, QObject *parent, std::function<QStringList()> contents = {});

signals:
    void changed();

private:
    QList<FileStamp> stamps() const;
    void settle();
    void rewatch();

    QStringList m_roots;
    std::function<QStringList()> m_contents;
    QList<FileStamp> m_stamps;
    QFileSystemWatcher m_watcher;
    QTimer m_settle;
    QTimer m_poll;
};

} // namespace rackpanel
