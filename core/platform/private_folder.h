#pragma once

#include "core/base/result.h"

namespace rackpanel {

/// A folder that only this user can enter. It does not depend on the environment, so cron and the
/// desktop find each other.
///
/// It is made if need be, and for the life of this process kept from systemd-tmpfiles, which clears
/// /tmp of whatever is ten days old.
Result<QString> privateFolder();

/// The name for a QLocalServer that belongs to `path`, which lies in that folder.
QString localSocketName(const QString &path);
/// Whether a server has that name. It may have died since. This does not connect.
bool localSocketExists(const QString &name);

} // namespace rackpanel
