#include "core/remote/rack_lock.h"
#include "core/text.h"

#include <sys/stat.h>
#include <unistd.h>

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
    return QString(path);
}

} // namespace rackpanel
