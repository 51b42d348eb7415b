#pragma once

#include "core/model/alert.h"
#include "core/model/change.h"
#include "core/model/running_sequence.h"
#include "core/model/state.h"

/// The JSON in which every front end reports state and results. Scripts rely on it.
namespace rackpanel {

class PresetIndex;

/// One line, with every control character escaped.
QString jsonLine(const Json &json);
/// { key: value }
Json wrapped(const QString &key, Json value);
Json textOrNull(const QString &text);
/// With its offset from UTC.
Json timeJson(const QDateTime &time, Qt::DateFormat format);

/// The value as a preset file has it.
Json toJson(const Action &action);
/// { "device", "kind", "number", "value" }
Json toJson(const Change &change);
QString keyword(Outcome::Kind kind);

/// One entry of statusJson().
Json deviceStatus(const RackState &rack, const DeviceConfig &config);
/// { "devices": [...] }
Json statusJson(const RackState &rack, const QStringList &ids);
/// { "results": [...] }
Json resultsJson(const Report &report);
/// { "stopped": [...] }
Json stoppedJson(const QList<RunningSequence> &stopped);
/// { "presets": [...] }, without those that cannot be read.
Json presetsJson(const PresetIndex &presets);
/// { "alerts": [...] }
Json alertsJson(const QList<Alert> &alerts);

} // namespace rackpanel
