#pragma once

#include "core/protocol/models.h"

namespace rackpanel {

/// The rows for Protocol 2000 and 3000. docs/models.md gives the evidence for each.
QList<Model> laterModels();
/// Each name with the reason.
QList<std::pair<QString, QString>> unsupportedModels();

} // namespace rackpanel
