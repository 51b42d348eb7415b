#pragma once

#include "core/platform/lock_file.h"
#include "core/platform/private_folder.h"

#include <memory>

namespace rackpanel {

/// The right to open a rack's ports, which one process has at a time.
class RackLock
{
public:
    /// A brief holder is a rackctl call, which leaves when its command is done.
    enum class HoldKind { Lasting, Brief };

    /// `key` is a RackPath's file, or a resolved port when there is no file.
    static Result<std::unique_ptr<RackLock>> forKey(const QString &key);
    /// Returns the acquired lock, waiting a moment for a brief holder. An error names the holder.
    static Result<std::unique_ptr<RackLock>> acquire(const QString &key);

    /// False if another process has it. A lock left by a dead process does not count.
    Result<bool> tryAcquire(HoldKind holdKind = HoldKind::Lasting);
    void release() { m_file.unlock(); }
    /// The lock must be acquired.
    void setHoldKind(HoldKind holdKind);
    /// Recreates an acquired lock's file if it was deleted. Returns whether the lock is still ours.
    bool recreateFile();

    /// The holder's program name, such as "rackctl"; empty if it is not known.
    QString holderProgram() const;
    /// The holder for messages, such as "rackctl (process 4711)".
    QString holder() const;
    /// Whether the process that has the lock is likely to let go in a moment.
    bool isHeldBriefly() const;

    QString filePath() const { return m_file.path(); }
    QString ticketPrefix() const { return m_base + ".turn-"; }
    /// Where the holder takes commands, if it does.
    QString socketName() const { return localSocketName(m_base); }
    bool hasSocket() const { return localSocketExists(socketName()); }

private:
    explicit RackLock(const QString &base) : m_base(base), m_file(base + ".lock") {}

    QString m_base;
    LockFile m_file;
    HoldKind m_holdKind = HoldKind::Lasting;
};

} // namespace rackpanel
