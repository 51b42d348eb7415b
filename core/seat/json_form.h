#pragma once

#include "core/rack/change.h"
#include "core/seat/state.h"

/// The JSON in which every way in tells of state and results. Scripts rely on it.
namespace rackpanel {

/// One line, with every control character escaped.
QString jsonLine(const Json &json);
/// { key: value }
Json wrapped(const QString &key, Json value);

/// The value as a preset file has it.
Json toJson(const Action &action);
/// { "device", "kind", "number", "value" }
Json toJson(const Change &change);
QString keyword(Outcome::Kind kind);

/// { "devices": [...] }
Json statusJson(const RackState &rack, const QStringList &ids);
/// A toggle that was confirmed, as the on or off that it came to. Any other change as it is.
Change asCarriedOut(const Report::Item &item, const RackState &rack);
/// { "results": [...] }
Json resultsJson(const Report &report, const RackState &rack);

} // namespace rackpanel
