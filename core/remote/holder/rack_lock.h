#pragma once

#include "core/result.h"

#include <QLockFile>

#include <memory>

namespace rackpanel {

/// The right to open a rack's ports, which one process has at a time.
class RackLock
{
public:
    /// `key` is a RackPath's file, or a resolved port when there is no file.
    static Result<std::unique_ptr<RackLock>> forKey(const QString &key);
    /// The lock, acquired. The error says who holds it.
    static Result<std::unique_ptr<RackLock>> acquire(const QString &key);

    /// False if another process has it. A lock left by a dead process does not count.
    Result<bool> tryAcquire(std::chrono::milliseconds wait = {});
    /// Makes an acquired lock's file anew if someone has deleted it. Returns whether it is ours.
    bool mend();
    /// "rackctl (process 4711)"
    QString holder() const;
    QString filePath() const { return m_base + ".lock"; }
    QString ticketPrefix() const { return m_base + ".turn-"; }
    /// Where the holder takes commands, if it does.
    QString socketPath() const { return m_base + ".socket"; }

private:
    explicit RackLock(QString base);

    QString m_base;
    QLockFile m_file;
};

} // namespace rackpanel
