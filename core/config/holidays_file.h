#pragma once

#include "core/config/schedule_entry.h"

namespace rackpanel {

class JsonReader;

QList<Holiday> readHolidays(JsonReader &reader, const Json &root);
void writeHolidays(Json &root, const QList<Holiday> &holidays);

} // namespace rackpanel
