#include "core/files/file_watch.h"

#include <QFileInfo>
#include <QSet>

namespace rackpanel {

FileWatch::FileWatch(QStringList roots, QObject *parent, std::function<QStringList()> contents)
    : QObject(parent),
      m_roots(std::move(roots)),
      m_contents(std::move(contents)),
      m_stamps(stamps())
{
    m_settle.setSingleShot(true);
    m_settle.setInterval(100);
    connect(&m_watcher, &QFileSystemWatcher::fileChanged, this, &FileWatch::settle);
    connect(&m_watcher, &QFileSystemWatcher::directoryChanged, this, &FileWatch::settle);
    m_settle.callOnTimeout(this, [this] {
        // The system watches files, not names. After a rename it would go on with the wrong ones.
        const QList<FileStamp> before = std::exchange(m_stamps, stamps());
        const QStringList watched = m_watcher.files() + m_watcher.directories();
        if (!std::ranges::equal(before, m_stamps, {}, &FileStamp::identity, &FileStamp::identity)
            && !watched.isEmpty())
            m_watcher.removePaths(watched);
        // Before, so that no change slips by during the reading; after, for the files it found.
        rewatch();
        emit changed();
        rewatch();
    });
    // Nothing announces that a folder further up was renamed, or an edit on a network drive.
    m_poll.callOnTimeout(this, [this] {
        if (stamps() != m_stamps)
            settle();
    });
    m_poll.start(1000);
    rewatch();
}

QList<FileStamp> FileWatch::stamps() const
{
    QList<FileStamp> all;
    for (const QString &root : m_roots)
        all << stampOf(root);
    return all;
}

void FileWatch::settle()
{
    if (!m_settle.isActive())
        m_settle.start();
}

void FileWatch::rewatch()
{
    QSet<QString> wanted;
    for (QString path : m_roots + (m_contents ? m_contents() : QStringList())) {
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
