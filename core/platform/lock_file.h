#pragma once

#include "core/base/result.h"

namespace rackpanel {

/// A file that one process at a time can lock, and in which that process leaves a note. The lock
/// ends with its process.
///
/// QLockFile will not do: it syncs a file at every try, and judges a lock by its age.
class LockFile
{
public:
    explicit LockFile(QString path) : m_path(std::move(path)) {}
    ~LockFile() { unlock(); }
    Q_DISABLE_COPY_MOVE(LockFile)

    const QString &path() const { return m_path; }
    /// False if another process has the lock. Never waits.
    Result<bool> tryLock();
    void unlock();
    /// Whether we have the lock, and nobody has deleted or replaced its file.
    bool isOurs() const;

    /// Whether any process has the lock.
    bool isLocked() const;

    /// On a full disk the note is lost, but the lock is kept.
    void setNote(const QByteArray &note);
    /// The note of whichever process has the lock.
    QByteArray note() const;

private:
    QString m_path;
    qintptr m_handle = -1;
};

} // namespace rackpanel
