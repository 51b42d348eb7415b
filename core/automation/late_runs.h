#pragma once

#include "core/model/change.h"

#include <QMap>
#include <QSet>

#include <functional>

/// What a run that is made late must leave out. Each function takes those changes out of the
/// request, and returns them.
namespace rackpanel {

/// What the entries that were due after a run have set, or were to set.
class LaterRuns
{
public:
    /// Call it in the order of time. `willAct` says that the run is still going to be made.
    void add(const QList<Change> &changes, bool willAct);

    /// Leaves out what a later run contradicts, even one that was missed, and what a later run is
    /// going to set anyway. A sequence that may not switch one of its relays on is left out whole.
    QList<Change> leaveOutSuperseded(Request &request, const RackConfig &rack) const;
    bool sets(const ChannelId &channel) const { return m_latest.contains(channel); }

private:
    QMap<ChannelId, Change> m_latest;
    QSet<ChannelId> m_toBeSet;
};

/// Leaves out the changes for which `wouldUndo` holds, and what depends on them. A sequence with
/// such a change to a relay is left out whole, since its steps rely on their order.
QList<Change> leaveOutUndoing(Request &request, const RackConfig &rack,
                              const std::function<bool(const Change &)> &wouldUndo);

} // namespace rackpanel
