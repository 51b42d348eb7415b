#pragma once

#include "core/files/json.h"
#include "core/rack/change.h"

namespace rackpanel::cli {

/// One line, with every control character escaped.
QString jsonLine(const Json &json);
/// { key: value }
Json wrapped(const QString &key, Json value);

/// The value as a preset file has it.
Json toJson(const Action &action);
/// { "device", "kind", "number", "value" }
Json toJson(const Change &change);
QString keyword(Outcome::Kind kind);

/// Pads the cells into columns, by the width that a terminal gives them.
QStringList tabulate(const QList<QStringList> &rows);

} // namespace rackpanel::cli
