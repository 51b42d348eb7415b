#include "core/base/logging.h"

namespace rackpanel {

Q_LOGGING_CATEGORY(linkLog, "rackpanel.link", QtInfoMsg)
Q_LOGGING_CATEGORY(rackLog, "rackpanel.rack", QtInfoMsg)
Q_LOGGING_CATEGORY(diskLog, "rackpanel.disk", QtInfoMsg)
Q_LOGGING_CATEGORY(serviceLog, "rackpanel.service", QtInfoMsg)

} // namespace rackpanel
