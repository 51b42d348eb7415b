#include "core/files/file_watch.h"

#include <QFileInfo>
#include <QSet>

namespace rackpanel {

FileWatch::FileWatch(std::function<QStringList()> paths, QObject *parent)
    : QObject(parent), m_paths(std::move(paths))
{
    m_settle.setSingleShot(true);
    m_settle.setInterval(100);
    const auto settle = [this] {
        if (!m_settle.isActive())
            m_settle.start();
    };
    connect(&m_watcher, &QFileSystemWatcher::fileChanged, this, settle);
    connect(&m_watcher, &QFileSystemWatcher::directoryChanged, this, settle);
    connect(&m_settle, &QTimer::timeout, this, [this] {
        // Before, so that no change slips by during the reading; after, for the files it found.
        rewatch();
        emit changed();
        rewatch();
    });
    rewatch();
}

void FileWatch::rewatch()
{
    QSet<QString> wanted;
    for (QString path : m_paths()) {
        if (QFileInfo::exists(path))
            wanted.insert(path);
        // The nearest folder shows the path coming and going.
        do {
            path = QFileInfo(path).absolutePath();
        } while (!QFileInfo::exists(path));
        wanted.insert(path);
    }
    for (const QString &watched : m_watcher.files() + m_watcher.directories())
        wanted.remove(watched);
    if (!wanted.isEmpty())
        m_watcher.addPaths(wanted.values());
}

} // namespace rackpanel
