#pragma once

#include "core/base/shared_task.h"
#include "core/model/change.h"

/// Turns what goes wrong unattended into alerts.
namespace rackpanel {

class Rack;

/// The content of an alert that is about to be raised.
struct Incident
{
    QString text;
    /// The alert lists those of these relays that are on, or may be.
    QList<ChannelId> relays;
    /// Incidents of one kind merge into one alert. Defaults to `text`.
    QString kind;
};

/// Its text, and which of its relays are left on.
QString toText(const Incident &incident, const Rack &rack);
void raiseAlert(Rack &rack, const Incident &incident);
/// Also has a line in the log.
void logAndAlert(Rack &rack, const Incident &incident, const Requester &by = {});
/// Parses an id that a user has typed. No word gives no id, which means all alerts.
Result<std::optional<int>> readAlertId(const std::optional<QString> &word);
/// AlertList::clear(), with a line in the log.
Result<> clearAlerts(Rack &rack, std::optional<int> id, const Requester &by,
                     const SharedTask::Done &saved);
/// For as long as the rack lives, raises an alert for each sequence and each unattended request
/// that fails, and notes those that are under way.
void alertOnFailures(Rack &rack);
/// Likewise as soon as something in its files is held back, or a last good version has to serve.
void alertOnFiles(Rack &rack);
/// Raises the alert that the rack file cannot be read.
void alertOnLastGoodRack(Rack &rack);

QList<ChannelId> relaysOf(const QList<Change> &changes);
QList<ChannelId> relaysOf(const QString &card, ChannelSet relays);
/// "Power, relay 1 (Mixer), relay 3"
QString relayNames(const QList<ChannelId> &relays, const RackConfig &rack);

} // namespace rackpanel
