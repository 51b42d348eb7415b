#include "core/platform/private_folder.h"
#include "core/base/text.h"
#include "core/platform/windows/win32.h"

#include <QCryptographicHash>
#include <QDir>
#include <QStandardPaths>

namespace rackpanel {

Result<QString> privateFolder()
{
    // Qt asks Windows for this folder, and not the environment. Only its user may enter a profile.
    const QString path =
        QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/rackpanel/locks";
    if (!QDir().mkpath(path))
        return Error{
            Text::tr("Cannot make the folder %1. Check that you may write there.").arg(path)};
    return path;
}

QString localSocketName(const QString &path)
{
    // All users share one list of pipes, so the name depends on the user's folder too.
    return R"(\\.\pipe\rackpanel-)"
           + QCryptographicHash::hash(path.toUtf8(), QCryptographicHash::Sha256).toHex().left(32);
}

bool localSocketExists(const QString &name)
{
    return WaitNamedPipeW(name.toStdWString().c_str(), 1) || GetLastError() == ERROR_SEM_TIMEOUT;
}

} // namespace rackpanel
