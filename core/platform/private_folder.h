#pragma once

#include "core/base/result.h"

namespace rackpanel {

/// A folder that only this user can enter, created if necessary. Its path does not depend on the
/// environment, so cron jobs and the desktop find each other. On Linux, while this process runs,
/// it is protected from systemd-tmpfiles, which clears /tmp of whatever is ten days old.
Result<QString> privateFolder();

/// The QLocalServer name for `path`, which must be in privateFolder().
QString localSocketName(const QString &path);
/// Checks without connecting, so the server may have died.
bool localSocketExists(const QString &name);

} // namespace rackpanel
