#pragma once

#include "core/room/plan.h"
#include "core/room/room.h"

/// These wait for the disk. None keeps a version that has the same files as the newest.
namespace rackpanel {

struct Applied
{
    /// What somebody had edited by hand before.
    QList<EditLine> byHand;
    /// See commitFiles().
    Result<std::optional<Committed>> committed;
    /// As it is afterwards.
    Room room;
};

/// Writes the plan's files, and keeps the room before and after as versions.
Applied applyPlan(const Room &room, const Plan &plan, const QString &by);
/// Reads the room afresh, and keeps it if somebody has edited its files. Returns what they changed.
QList<EditLine> keepEditsByHand(Room room);
/// Who has made such an edit.
QString editorByHand();

} // namespace rackpanel
