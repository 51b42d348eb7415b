#include "core/platform/port_lock.h"

#include <QFile>
#include <QSerialPort>
#include <QSocketNotifier>

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace rackpanel {
namespace {

enum class LockFiles { None, Unremovable, Held };

/// Qt judges a lock file by its process id, which a restarted container reuses, and it overrides
/// minicom's locks. A running Qt program also holds flock() on the file, which is never stale.
bool isHeld(QFile &lockFile)
{
    if (::flock(lockFile.handle(), LOCK_SH | LOCK_NB) != 0)
        return true;
    const QByteArrayList lines = lockFile.read(1024).trimmed().split('\n');
    const pid_t process = lines.first().simplified().split(' ').first().toInt();
    const bool isQts = lines.size() > 1;
    return !isQts && process > 0 && process != ::getpid()
           && (::kill(process, 0) == 0 || errno == EPERM);
}

/// Removes the port's stale lock files, and reports what remains.
LockFiles clearLockFiles(const QString &spelling)
{
    const QString name =
        "/LCK.." + spelling.mid(spelling.startsWith("/dev/") ? 5 : 0).replace('/', '_');
    LockFiles left = LockFiles::None;
    // Where QSerialPort looks.
    for (const char *folder : {"/var/lock", "/etc/locks", "/var/spool/locks", "/var/spool/uucp",
                               "/tmp", "/var/tmp", "/var/lock/lockdev", "/run/lock"}) {
        QFile file(folder + name);
        // An empty lock file is still being written, so leave it to Qt.
        if (file.size() == 0)
            continue;
        if (file.open(QIODevice::ReadOnly) && isHeld(file))
            return LockFiles::Held;
        if (!file.remove())
            left = LockFiles::Unremovable;
    }
    return left;
}

class UnixPortLock final : public PortLock
{
public:
    explicit UnixPortLock(const QString &node);
    ~UnixPortLock() override { release(); }
    Q_DISABLE_COPY_MOVE(UnixPortLock)

    bool isRefused() const override { return m_refused; }
    QString spelling() const override { return m_spelling; }
    void write(QSerialPort &port, const QByteArray &bytes) override;
    bool hasUnsent() const override;
    void release() override;

private:
    int m_descriptor;
    QSocketNotifier m_notifier{QSocketNotifier::Exception};
    QString m_spelling;
    bool m_refused = false;
};

UnixPortLock::UnixPortLock(const QString &node)
    : m_descriptor(::open(QFile::encodeName(node), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)),
      m_spelling(node)
{
    if (m_descriptor < 0)
        return;
    m_refused = ::flock(m_descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (m_refused)
        return;
    LockFiles left = clearLockFiles(m_spelling);
    // The lock file is named after the path as given, so "/dev/./ttyUSB0" has one of its own.
    for (int tries = 0; tries < 4 && left == LockFiles::Unremovable; ++tries)
        left = clearLockFiles(m_spelling.insert(m_spelling.lastIndexOf('/'), "/."));
    m_refused = left == LockFiles::Held;
    m_notifier.setSocket(m_descriptor);
    m_notifier.setEnabled(true);
    connect(&m_notifier, &QSocketNotifier::activated, this, [this] {
        m_notifier.setEnabled(false);
        emit hungUp();
    });
}

void UnixPortLock::write(QSerialPort &port, const QByteArray &bytes)
{
    port.write(bytes);
    port.flush();
}

bool UnixPortLock::hasUnsent() const
{
    int bytes = 0;
    return ::ioctl(m_descriptor, TIOCOUTQ, &bytes) == 0 && bytes > 0;
}

void UnixPortLock::release()
{
    m_notifier.setEnabled(false);
    if (m_descriptor >= 0)
        ::close(std::exchange(m_descriptor, -1));
}

} // namespace

std::unique_ptr<PortLock> PortLock::acquire(const QString &node)
{
    return std::make_unique<UnixPortLock>(node);
}

} // namespace rackpanel
