#pragma once

#include "core/config/rack_config.h"

class QComboBox;

namespace rackpanel::ui {

class Dialog;

/// Adds a combo box for choosing one of `ids` or their followers, for an imported file that names
/// no device. Each item's data is the id.
QComboBox *addDevicePicker(Dialog &dialog, const RackConfig &rack, const QStringList &ids);
/// Adds those devices and their followers to a list, with their ids as data.
void listDevices(QComboBox &picker, const RackConfig &rack, const QStringList &ids);

} // namespace rackpanel::ui
