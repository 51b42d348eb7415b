#pragma once

#include <QStringList>
#include <QThread>

namespace rackpanel {

/// Watches paths that may be replaced, deleted or not there yet, and reports a burst as one change.
/// It looks at the disk from a thread of its own.
class FileWatch : public QObject
{
    Q_OBJECT

public:
    /// The files inside the roots that match `filePattern` are watched too.
    FileWatch(const QStringList &roots, QObject *parent, const QString &filePattern = {});
    ~FileWatch() override;

signals:
    /// Also emitted once the watch is set up, since something may have changed before that.
    void changed();

private:
    QThread m_thread;
};

} // namespace rackpanel
