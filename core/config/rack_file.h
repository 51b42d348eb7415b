#pragma once

#include "core/config/rack_config.h"

namespace rackpanel {

/// Fails only if it cannot tell which devices there are, and where. Other faults become doubts.
/// `file` is the name to use in messages.
Result<RackConfig> parseRack(const QByteArray &bytes, const QString &file);
QByteArray toBytes(const RackConfig &config);
/// Writes an edited rack and reads it back. Fails unless that gives what was edited.
Result<RackConfig> asSaved(const RackConfig &edited);

RackEdit mendEdit(const Doubt &doubt, Mend how);

} // namespace rackpanel
