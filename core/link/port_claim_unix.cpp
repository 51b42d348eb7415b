#include "core/link/port_claim.h"

#include <QFile>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

namespace rackpanel {
namespace {

/// Qt goes by the process number, which a restarted container gives out again. But a living Qt
/// program also has the system's lock on the file, and that cannot outlive it.
bool isStale(QFile &lockFile)
{
    if (!lockFile.open(QIODevice::ReadOnly) || ::flock(lockFile.handle(), LOCK_SH | LOCK_NB) != 0)
        return false;
    const QByteArrayList lines = lockFile.read(1024).trimmed().split('\n');
    const pid_t process = lines.first().simplified().split(' ').first().toInt();
    const bool isQts = lines.size() > 1;
    return process > 0
           && (isQts || process == ::getpid() || (::kill(process, 0) != 0 && errno == ESRCH));
}

/// Returns false if one is left that we may not remove, such as root's.
bool removeStaleLocks(const QString &spelling)
{
    const QString name =
        "/LCK.." + spelling.mid(spelling.startsWith("/dev/") ? 5 : 0).replace('/', '_');
    bool clear = true;
    // Where QSerialPort looks.
    for (const char *folder : {"/var/lock", "/etc/locks", "/var/spool/locks", "/var/spool/uucp",
                               "/tmp", "/var/tmp", "/var/lock/lockdev", "/run/lock"}) {
        if (QFile file(folder + name); isStale(file))
            clear = file.remove() && clear;
    }
    return clear;
}

} // namespace

PortClaim::PortClaim(const QString &node)
    : m_descriptor(::open(QFile::encodeName(node), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)),
      m_spelling(node)
{
    if (m_descriptor < 0)
        return;
    m_refused = ::flock(m_descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (m_refused)
        return;
    // The lock file is named after the path as given, so "/dev/./ttyUSB0" has one of its own.
    for (int tries = 0; tries < 4 && !removeStaleLocks(m_spelling); ++tries)
        m_spelling.insert(m_spelling.lastIndexOf('/'), "/.");
    m_notifier.setSocket(m_descriptor);
    m_notifier.setEnabled(true);
    connect(&m_notifier, &QSocketNotifier::activated, this, [this] {
        m_notifier.setEnabled(false);
        emit hungUp();
    });
}

PortClaim::~PortClaim()
{
    release();
}

bool PortClaim::hasUnsent() const
{
    int bytes = 0;
    return ::ioctl(m_descriptor, TIOCOUTQ, &bytes) == 0 && bytes > 0;
}

void PortClaim::release()
{
    m_notifier.setEnabled(false);
    if (m_descriptor >= 0)
        ::close(std::exchange(m_descriptor, -1));
}

} // namespace rackpanel
