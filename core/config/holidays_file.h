#pragma once

#include "core/config/schedule_entry.h"

namespace rackpanel {

class JsonReader;

/// A mistake is only a warning, since older files may hold anything under this key. Returns why the
/// holidays are not fully known, or an empty text.
QString readHolidays(JsonReader &reader, const Json &root, QList<Holiday> &holidays);
void writeHolidays(Json &root, const QList<Holiday> &holidays);

} // namespace rackpanel
