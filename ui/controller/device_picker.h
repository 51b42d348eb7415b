#pragma once

#include "core/config/rack_config.h"

class QComboBox;

namespace rackpanel::ui {

/// Lists `ids` and their followers, for an imported file that names no device. Each item's data is
/// the id.
void listDevices(QComboBox &picker, const RackConfig &rack, const QStringList &ids);

} // namespace rackpanel::ui
