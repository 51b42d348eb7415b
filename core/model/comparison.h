#pragma once

#include "core/model/recall.h"
#include "core/model/state.h"

/// Presets held against the state of a rack.
namespace rackpanel {

/// What the device last confirmed of the thing that `change` sets, as the action that would set it.
/// A running timer is a StartTimer with the time left.
std::optional<Action> currentValue(const Change &change, const RackState &rack);
/// Likewise, but a running timer has its whole length, which is what a preset should hold.
std::optional<Action> valueToSave(const Change &change, const RackState &rack);
/// Whether the device has confirmed that it is so. Any running timer holds for a StartTimer.
bool holds(const Change &change, const RackState &rack);
/// Whether the rack is as this recall would leave it. A sequence that repeats never is.
bool isLive(const Request &recall, const RackState &rack);
/// What stays so after the recall: nothing, if it is a sequence that repeats.
QList<Change> lastingChanges(const Request &recall);
/// isLive(), of those.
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

/// The routes of followers that differ from what these changes give their leaders, and that they do
/// not name. A preset of the present state needs them, or it would bring the levels together.
QList<Change> brokenAway(const QList<Change> &changes, const RackState &rack);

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
