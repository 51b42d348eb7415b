#pragma once

#include "core/base/result.h"

namespace rackpanel {

/// A folder that only this user can enter. It does not depend on the environment, so cron and the
/// desktop find each other. The code is specific to the platform.
///
/// It is made if need be, and for the life of this process kept from systemd-tmpfiles, which clears
/// /tmp of whatever is ten days old.
Result<QString> privateFolder();

} // namespace rackpanel
