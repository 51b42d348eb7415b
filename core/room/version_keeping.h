#pragma once

#include "core/room/plan.h"
#include "core/room/room.h"

/// Both wait for the disk, and do nothing if the newest version has the room's files.
namespace rackpanel {

/// For a room as an edit has left it.
void keepVersion(const Room &room, const QList<EditLine> &lines, const QString &by);
/// Reads the room afresh, and keeps it if somebody has edited its files. Returns what they changed.
QList<EditLine> keepEditsByHand(Room room);
/// Who has made such an edit.
QString editorByHand();

} // namespace rackpanel
