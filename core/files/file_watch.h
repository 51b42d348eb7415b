#pragma once

#include <QFileSystemWatcher>
#include <QTimer>

#include <functional>

namespace rackpanel {

/// Watches paths that may be replaced, deleted or not there yet, and reports a burst as one change.
class FileWatch : public QObject
{
    Q_OBJECT

public:
    /// `paths` is asked again after each change.
    FileWatch(std::function<QStringList()> paths, QObject *parent);

signals:
    void changed();

private:
    void rewatch();

    std::function<QStringList()> m_paths;
    QFileSystemWatcher m_watcher;
    QTimer m_settle;
};

} // namespace rackpanel
