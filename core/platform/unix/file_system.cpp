#include "core/platform/file_system.h"

#include <QFileInfo>
#include <QStandardPaths>

#include <cerrno>
#include <cstdio>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace rackpanel {
namespace {

constexpr auto sameUser = static_cast<uid_t>(-1);

} // namespace

FileStamp stampOf(const QString &path)
{
    struct stat status = {};
    if (::stat(QFile::encodeName(path), &status) != 0)
        return {};
    return {{status.st_dev, status.st_ino},
            status.st_ctim.tv_sec * 1'000'000'000 + status.st_ctim.tv_nsec};
}

QString canonicalPath(const QString &path)
{
    return QFileInfo(path).canonicalFilePath();
}

bool isReservedName(const QString &)
{
    return false;
}

Result<> replaceFile(const QString &from, const QString &to)
{
    if (std::rename(QFile::encodeName(from), QFile::encodeName(to)) != 0)
        return Error{qt_error_string()};
    return {};
}

bool openToRead(QFile &file)
{
    return file.open(QIODevice::ReadOnly);
}

bool syncFile(QFileDevice &file)
{
    // Some file systems cannot sync, and say so with EINVAL.
    return file.flush() && (::fsync(file.handle()) == 0 || errno == EINVAL);
}

bool syncFolder(const QString &path)
{
    const int folder = ::open(QFile::encodeName(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    // A folder that may be written but not listed cannot be synced.
    if (folder < 0)
        return errno == EACCES;
    const bool isSynced = ::fsync(folder) == 0 || errno == EINVAL;
    ::close(folder);
    return isSynced;
}

QString userConfigFolder()
{
    return QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation);
}

QString userDataFolder()
{
    return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation);
}

void keepOwner(const QFileDevice &file, const QString &path)
{
    const QFileInfo old(path);
    if (!old.exists() && ::geteuid() != 0)
        return;
    const QFileInfo model = old.exists() ? old : QFileInfo(old.absolutePath());
    // Only root may change the owner, but a member of the group can still set the group.
    if (::fchown(file.handle(), model.ownerId(), model.groupId()) != 0)
        std::ignore = ::fchown(file.handle(), sameUser, model.groupId());
}

void adoptIntoFolder(const QString &path)
{
    const QFileInfo folder(QFileInfo(path).absolutePath());
    if (::geteuid() == 0)
        std::ignore = ::lchown(QFile::encodeName(path), folder.ownerId(), folder.groupId());
}

} // namespace rackpanel
