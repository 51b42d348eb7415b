#pragma once

#include "core/automation/recalls.h"
#include "core/automation/schedule_record.h"

#include <QSet>

/// What the schedule should do now. These functions remember nothing, and are asked again before
/// each step. Catching up is replaying: they leave out only what would have been undone since.
namespace rackpanel {

struct PlannedRun
{
    DueRun run;
    Result<Request> request;
    /// The relays that it no longer pulses, and a later run does. Each may be a power button, which
    /// that run would then switch on.
    QList<ChannelId> unpairedPulses;
};

/// The open runs, each without what a later run reverses, even one that was missed. `absent` are
/// the devices that do not answer.
QList<PlannedRun> planRuns(const QList<DueRun> &runs, const Recalls &recalls,
                           const QSet<QString> &absent);

/// Takes out of the request what a person has done or contradicted since the run was due, and what
/// relies on that. Returns the changes that were overruled.
QList<Change> spareManualChanges(Request &request, const DueRun &run, const Effects &effects,
                                 const ScheduleRecord::Channels &channels, const QDateTime &now);

} // namespace rackpanel
