#pragma once

#include "core/room/draft.h"

/// With no `old` these add, and with no successor they remove.
namespace rackpanel {

RoomEdit replaceEntry(const std::optional<ScheduleEntry> &old,
                      const std::optional<ScheduleEntry> &entry);
RoomEdit replaceHoliday(const std::optional<Holiday> &old, const std::optional<Holiday> &holiday);

} // namespace rackpanel
