#pragma once

#include "core/model/recall.h"
#include "core/model/state.h"

/// Compares presets with the state of a rack.
namespace rackpanel {

/// The confirmed state of whatever `change` sets, as the action that would produce that state. A
/// running timer gives a StartTimer with the time left.
std::optional<Action> currentValue(const Change &change, const RackState &rack);
/// Like currentValue(), but a running timer has its full length, as a preset should store it.
std::optional<Action> valueToSave(const Change &change, const RackState &rack);
/// Whether the confirmed state matches the change. Any running timer matches a StartTimer.
bool holds(const Change &change, const RackState &rack);
/// Whether the rack is as this recall would leave it. A sequence that repeats never is.
bool isLive(const Request &recall, const RackState &rack);
/// netChanges() of the recall, or none if it is a sequence that repeats.
QList<Change> lastingChanges(const Request &recall);
/// The same test as the other isLive(), given the result of lastingChanges().
bool isLive(const QList<Change> &lasting, const RackState &rack);

/// What a recall would do to one thing.
struct Difference
{
    Change change;
    /// What is there now, in words.
    QString now;
    bool known = false;
    /// Why it would be skipped, if it would.
    QString lockReason;
};

/// The changes that would move something, or might.
QList<Difference> differences(const QList<Change> &changes, const RackState &rack);

/// A sentence for each timer that would end a running load's time sooner.
QStringList loadsCutShort(const QList<Change> &changes, const RackState &rack);

/// How a card differs from what the room remembers of it; empty if it does not.
QString settingsTrouble(const QString &card, const RackState &rack);

/// The current routes of followers that differ from the routes that `changes` gives their leaders.
/// A snapshot must store them, or recalling it would put the followers on the leaders' inputs.
QList<Change> divergingFollowerRoutes(const QList<Change> &changes, const RackState &rack);

/// What a preset is to cover of one device.
struct Coverage
{
    QString device;
    ChannelSet channels;
    /// A card's delays and button modes, for all eight.
    bool settings = false;
};

struct Snapshot
{
    QList<PresetPart> parts;
    /// What was asked for but is not known, one line per device.
    QStringList leftOut;
};

/// Takes only what the devices have confirmed.
Snapshot takeSnapshot(const QList<Coverage> &coverage, const RackState &rack);

} // namespace rackpanel
