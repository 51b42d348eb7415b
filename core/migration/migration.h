#pragma once

#include "core/base/json.h"

/// The only code that knows the format versions 1 to 3.
namespace rackpanel {

/// Parses a rack or preset file into the current version. Each value keeps the line that it has in
/// the file, so that messages name what the user sees. Any other file is left as it is.
Result<Json> parseAsCurrent(const QByteArray &bytes, const QString &file);

} // namespace rackpanel
