#pragma once

#include "core/base/shared_task.h"
#include "core/model/change.h"

/// Turns what goes wrong unattended into alerts.
namespace rackpanel {

class Rack;

/// The content of an alert that is about to be raised.
struct Incident
{
    /// What has happened, and why.
    QString text;
    /// What was to be done. The alert begins with how the room differs from that.
    QList<Change> wanted;
    /// Incidents of one kind merge into one alert. Defaults to `text`.
    QString kind;
};

/// The consequence, and then its text.
QString toText(const Incident &incident, Rack &rack);
void raiseAlert(Rack &rack, const Incident &incident);
/// See AlertList::setStanding(). Each that is new is logged.
void setStandingAlerts(Rack &rack, const QString &topic, const QList<Incident> &incidents);
/// Also has a line in the log.
void logAndAlert(Rack &rack, const Incident &incident, const Requester &by = {});
/// Parses an id that a user has typed. No word gives no id, which means all alerts.
Result<std::optional<int>> readAlertId(const std::optional<QString> &word);
/// AlertList::clear(), with a line in the log.
Result<> clearAlerts(Rack &rack, std::optional<int> id, const Requester &by,
                     const SharedTask::Done &saved);
/// For as long as the rack lives, raises an alert for each sequence and each unattended request
/// that fails, and notes those that are under way. The schedule does that for its own runs.
void alertOnFailures(Rack &rack);
/// Likewise as soon as something in its files is held back, or a last good version has to serve.
void alertOnFiles(Rack &rack);
/// Raises the alert that the rack file cannot be read.
void alertOnLastGoodRack(Rack &rack);

} // namespace rackpanel
