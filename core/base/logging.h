#pragma once

#include <QLoggingCategory>

/// Enable with QT_LOGGING_RULES="rackpanel.*.debug=true".
namespace rackpanel {

Q_DECLARE_LOGGING_CATEGORY(linkLog)
Q_DECLARE_LOGGING_CATEGORY(rackLog)
Q_DECLARE_LOGGING_CATEGORY(diskLog)
Q_DECLARE_LOGGING_CATEGORY(serviceLog)

} // namespace rackpanel
