#pragma once

#include "core/automation/schedule_record.h"
#include "core/base/clock.h"
#include "core/device/requester.h"

namespace rackpanel {

class PresetIndex;
class Rack;
class ScheduledRun;
struct RackConfig;

/// Recalls what the schedule's record says is due, and warns ahead of what could not be recalled.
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
    /// Null if the run is skipped, or its preset cannot be recalled.
    ScheduledRun *enqueue(const ScheduleRecord::Due &due, const QDateTime &now);
    /// Has each waiting run give way to the runs that were due after it.
    void supersede();
    void proceed();
    void alertOnSetBack();
    void onRecallsChanged();
    void checkPresets();
    void warn(const QStringList &warnings);

    Rack &m_rack;
    ScheduleRecord &m_record;
    std::unique_ptr<Timer> m_timer;
    std::unique_ptr<Timer> m_proceeding;
    std::unique_ptr<Timer> m_checking;
    /// In the order in which they are to run.
    std::vector<std::unique_ptr<ScheduledRun>> m_runs;
    QStringList m_warnings;
};

/// One line for each future entry whose preset cannot be recalled.
QStringList scheduleWarnings(const RackConfig &rack, QDate today, const PresetIndex &presets);

/// Every holder calls this first, even a brief one. Its command may save the rack file, which would
/// hide for how long an entry with `late` has been in it.
void adoptLateEntries(Rack &rack, ScheduleRecord &record);

/// Both change the schedule's record at once, and log the change. `saved` may run later.
void pauseSchedule(Rack &rack, ScheduleRecord &record, bool paused, const Requester &by,
                   const SharedTask::Done &saved);
void skipScheduledRun(Rack &rack, ScheduleRecord &record, const QDateTime &time,
                      const Requester &by, const SharedTask::Done &saved);

} // namespace rackpanel
