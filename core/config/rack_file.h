#pragma once

#include "core/config/rack_config.h"

namespace rackpanel {

/// `file` is the name to use in errors and warnings.
Result<RackConfig> parseRack(const QByteArray &bytes, const QString &file);
QByteArray toBytes(const RackConfig &config);

} // namespace rackpanel
