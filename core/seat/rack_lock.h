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
    /// The lock, acquired. It waits a moment for a brief holder. The error says who holds it.
    static Result<std::unique_ptr<RackLock>> acquire(const QString &key);

    /// False if another process has it. A lock left by a dead process does not count.
    Result<bool> tryAcquire(HoldKind holdKind = HoldKind::Lasting);
    void release() { m_file.unlock(); }
    /// Of an acquired lock.
    void setHoldKind(HoldKind holdKind);
    /// Makes an acquired lock's file anew if someone has deleted it. Returns whether it is ours.
    bool mend();

    /// "rackctl"; empty if that is not known.
    QString holderProgram() const;
    /// "rackctl (process 4711)"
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
