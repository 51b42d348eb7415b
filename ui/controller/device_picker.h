#pragma once

#include "core/config/rack_config.h"

class QComboBox;

namespace rackpanel::ui {

class Dialog;

/// Adds the choice of a device for a file that names none: one of `ids`, or a follower of one.
/// Each item's data is the id.
QComboBox *addDevicePicker(Dialog &dialog, const RackConfig &rack, const QStringList &ids);

} // namespace rackpanel::ui
