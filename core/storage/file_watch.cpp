#include "core/storage/file_watch.h"

#include "core/base/text.h"
#include "core/platform/file_system.h"

#include <QDir>
#include <QFileSystemWatcher>
#include <QSet>
#include <QTimer>

namespace rackpanel {
namespace {

/// The part of a FileWatch that lives in its thread.
class PathWatcher : public QObject
{
public:
    PathWatcher(QStringList roots, QString filePattern, FileWatch &owner)
        : m_roots(std::move(roots)), m_filePattern(std::move(filePattern)), m_owner(owner)
    {
        m_settle.setSingleShot(true);
        m_settle.setInterval(100);
        m_settle.callOnTimeout(this, &PathWatcher::report);
        connect(&m_watcher, &QFileSystemWatcher::fileChanged, this, &PathWatcher::settle);
        connect(&m_watcher, &QFileSystemWatcher::directoryChanged, this, &PathWatcher::settle);
        // Poll too: no event comes for a renamed parent folder, or an edit on a network drive.
        m_poll.callOnTimeout(this, [this] {
            if (stamps() != m_stamps)
                settle();
        });
        m_poll.start(1000);
        report();
    }

private:
    QStringList filesIn(const QDir &folder) const
    {
        if (m_filePattern.isEmpty())
            return {};
        return textsOf(folder.entryList({m_filePattern}, QDir::Files, QDir::Unsorted),
                       [&folder](const QString &name) { return folder.filePath(name); });
    }

    QList<FileStamp> stamps() const
    {
        QList<FileStamp> all;
        // A file that changes in place leaves its folder's stamp as it was.
        for (const QString &root : m_roots) {
            for (const QString &path : QStringList{root} + filesIn(root))
                all << stampOf(path);
        }
        return all;
    }

    void settle()
    {
        if (!m_settle.isActive())
            m_settle.start();
    }

    void report()
    {
        // The system watches files, not names. After a rename it would go on with the wrong ones.
        const QList<FileStamp> before = std::exchange(m_stamps, stamps());
        const QStringList watched = m_watcher.files() + m_watcher.directories();
        if (!std::ranges::equal(before, m_stamps, {}, &FileStamp::identity, &FileStamp::identity)
            && !watched.isEmpty())
            m_watcher.removePaths(watched);
        // Watch before reporting, so that no change is missed while the files are being read.
        rewatch();
        QMetaObject::invokeMethod(&m_owner, &FileWatch::changed, Qt::QueuedConnection);
    }

    void rewatch()
    {
        QSet<QString> wanted;
        for (QString path : m_roots) {
            if (QFileInfo::exists(path))
                wanted.insert(path);
            for (const QString &file : filesIn(path))
                wanted.insert(file);
            // Watching the nearest existing parent shows when the path is created or deleted.
            // A drive that is not there has none, and is its own parent.
            for (QString child; child != path;) {
                child = std::exchange(path, QFileInfo(path).absolutePath());
                if (QFileInfo::exists(path)) {
                    wanted.insert(path);
                    break;
                }
            }
        }
        for (const QString &watched : m_watcher.files() + m_watcher.directories())
            wanted.remove(watched);
        if (!wanted.isEmpty())
            m_watcher.addPaths(wanted.values());
    }

    QStringList m_roots;
    QString m_filePattern;
    FileWatch &m_owner;
    QList<FileStamp> m_stamps;
    QFileSystemWatcher m_watcher;
    QTimer m_settle;
    QTimer m_poll;
};

} // namespace

FileWatch::FileWatch(const QStringList &roots, QObject *parent, const QString &filePattern)
    : QObject(parent)
{
    m_thread.setObjectName("file watch");
    connect(&m_thread, &QThread::started, [this, roots, filePattern] {
        auto *watcher = new PathWatcher(roots, filePattern, *this);
        connect(&m_thread, &QThread::finished, watcher, &QObject::deleteLater);
    });
    m_thread.start();
}

FileWatch::~FileWatch()
{
    m_thread.quit();
    m_thread.wait();
}

} // namespace rackpanel
