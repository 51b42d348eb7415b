#pragma once

#include "core/automation/recalls.h"
#include "core/automation/schedule_record.h"

#include <map>

namespace rackpanel {

class Rack;
class ScheduledRun;

/// Keeps the schedule. Once a second, and whenever a run may proceed, it asks for the plan afresh
/// and carries out as much of it as it can.
class Scheduler : public QObject
{
    Q_OBJECT

public:
    Scheduler(Rack &rack, ScheduleRecord &record);
    ~Scheduler() override;

    /// Whether a run is due and has not ended, unless the next holder could make it instead.
    bool isBusy() const;

private:
    void tick();
    void onRecallsChanged();
    void examineRecalls();
    void carryOut(const QList<DueRun> &runs, const Recalls &recalls);
    void concludeRuns();

    Rack &m_rack;
    ScheduleRecord &m_record;
    std::unique_ptr<Timer> m_timer;
    /// Empty from an edit until the presets have been examined again.
    std::optional<Recalls> m_recalls;
    int m_edits = 0;
    int m_examined = -1;
    bool m_hasHadRecalls = false;
    bool m_isReporting = false;
    /// By their entries and days.
    std::map<std::pair<int, QDate>, std::unique_ptr<ScheduledRun>> m_runs;
};

/// Every holder calls this first, even a brief one. Its command may save the rack file, which would
/// hide for how long an entry with `late` has been in it.
void adoptLateEntries(Rack &rack, ScheduleRecord &record);

/// Both change the schedule's record at once, and log the change. `saved` may run later.
void pauseSchedule(Rack &rack, ScheduleRecord &record, bool paused, const Requester &by,
                   const SharedTask::Done &saved);
/// See ScheduleRecord::putOff().
void putOffRun(Rack &rack, ScheduleRecord &record, const QDateTime &time,
               std::chrono::minutes delay, const Requester &by, const SharedTask::Done &saved);

} // namespace rackpanel
