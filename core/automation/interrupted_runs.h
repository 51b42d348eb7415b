#pragma once

#include <functional>

class QObject;

namespace rackpanel {

class Rack;
class ScheduleRecord;

/// Raises an alert for each run that an earlier holder left unfinished, as by a crash. It first
/// reads their cards, to say what was left on. Then it calls `done`, unless `context` is gone.
void reportInterruptedRuns(Rack &rack, ScheduleRecord &record, QObject *context,
                           const std::function<void()> &done);

} // namespace rackpanel
