#pragma once

#include "core/base/shared_task.h"
#include "core/model/change.h"

/// Turns what goes wrong unattended into alerts.
namespace rackpanel {

class Rack;

/// Something that went wrong with nobody to hear of it.
struct Incident
{
    QString text;
    /// The alert adds which of these are on, or may be.
    QList<ChannelId> relays;
    /// Incidents of one kind merge into one alert. Left out, it is the text.
    QString kind;
};

void raiseAlert(Rack &rack, const Incident &incident);
/// As a user gives it. Nothing stays nothing, which means all.
Result<std::optional<int>> readAlertId(const std::optional<QString> &word);
/// AlertList::clear(), with a line in the log.
Result<> clearAlerts(Rack &rack, std::optional<int> id, const Requester &by,
                     const SharedTask::Done &saved);
/// For as long as the rack lives, raises an alert for each sequence and each unattended request
/// that fails, and notes those that are under way.
void alertOnFailures(Rack &rack);

/// The relays that the changes switch, each once.
QList<ChannelId> relaysOf(const QList<Change> &changes);
QList<ChannelId> relaysOf(const QString &card, ChannelSet relays);
/// "Power, relay 1 (Mixer), relay 3"
QString relayNames(const QList<ChannelId> &relays, const RackConfig &rack);

} // namespace rackpanel
