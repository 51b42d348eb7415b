#pragma once

#include "core/automation/schedule_record.h"

namespace rackpanel {

class Rack;

/// Raises one alert for all runs that were lost for the same cause, and one for each command that
/// an earlier holder left unfinished. It first reads their cards, to say what is still on. Then it
/// calls `done`, unless `context` is gone.
void reportLostRuns(Rack &rack, ScheduleRecord &record, const Recalls &recalls, QObject *context,
                    const std::function<void()> &done);
/// The same for a holder that does not keep the schedule. It also tells of runs that are overdue.
void reportUnkeptSchedule(Rack &rack, ScheduleRecord &record, QObject *context,
                          const std::function<void()> &done);

/// ScheduleRecord::advance(), for a holder that starts.
QList<DueRun> resumeRecord(Rack &rack, ScheduleRecord &record);

} // namespace rackpanel
