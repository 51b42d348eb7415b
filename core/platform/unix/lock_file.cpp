#include "core/platform/lock_file.h"
#include "core/base/text.h"

#include <QFile>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace rackpanel {

Result<bool> LockFile::tryLock()
{
    // The last owner may delete the file between our opening and our locking it.
    while (!isOurs()) {
        unlock();
        const int descriptor =
            ::open(QFile::encodeName(m_path), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
        if (descriptor < 0)
            return Error{
                Text::tr("Cannot write the lock file %1: %2.").arg(m_path, qt_error_string())};
        if (::flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
            ::close(descriptor);
            return false;
        }
        m_handle = descriptor;
    }
    return true;
}

void LockFile::unlock()
{
    if (isOurs())
        QFile::remove(m_path);
    if (m_handle >= 0)
        ::close(static_cast<int>(std::exchange(m_handle, -1)));
}

bool LockFile::isOurs() const
{
    struct stat opened = {};
    struct stat named = {};
    return m_handle >= 0 && ::fstat(static_cast<int>(m_handle), &opened) == 0
           && ::stat(QFile::encodeName(m_path), &named) == 0 && opened.st_dev == named.st_dev
           && opened.st_ino == named.st_ino;
}

bool LockFile::isLocked() const
{
    QFile file(m_path);
    return file.open(QIODevice::ReadOnly) && ::flock(file.handle(), LOCK_SH | LOCK_NB) != 0;
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the file
void LockFile::setNote(const QByteArray &note)
{
    const ssize_t written = ::pwrite(static_cast<int>(m_handle), note.constData(), note.size(), 0);
    std::ignore = ::ftruncate(static_cast<int>(m_handle), std::max<ssize_t>(written, 0));
}

} // namespace rackpanel
