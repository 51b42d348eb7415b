#include "core/platform/private_folder.h"

#include "core/base/text.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <utility>

namespace rackpanel {

Result<QString> privateFolder()
{
    const QByteArray path = "/tmp/rackpanel-" + QByteArray::number(geteuid());
    mkdir(path.constData(), S_IRWXU);
    struct stat status = {};
    if (lstat(path.constData(), &status) != 0 || !S_ISDIR(status.st_mode)
        || status.st_uid != geteuid() || (status.st_mode & (S_IRWXG | S_IRWXO)) != 0)
        return Error{
            Text::tr(
                "%1 must be a folder that only you can open. Remove it, and it will be made anew.")
                .arg(QString(path))};
    // systemd-tmpfiles skips a folder that is locked.
    static int locked = -1;
    const int descriptor = open(path.constData(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    flock(descriptor, LOCK_SH | LOCK_NB);
    if (const int before = std::exchange(locked, descriptor); before >= 0)
        close(before);
    return QString(path);
}

QString localSocketName(const QString &path)
{
    return path + ".socket";
}

bool localSocketExists(const QString &name)
{
    return ::access(name.toUtf8(), F_OK) == 0;
}

} // namespace rackpanel
