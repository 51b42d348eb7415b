#pragma once

#include <QString>

namespace rackpanel {

/// "0.3.0 (1a2b3c4)", or without the commit if it was not built from a Git checkout.
QString versionText();

} // namespace rackpanel
