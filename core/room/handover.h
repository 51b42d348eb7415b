#pragma once

#include "core/room/backup.h"

/// Makes a room from a backup. Nothing here switches, or writes to a card.
namespace rackpanel {

struct Handover
{
    Backup backup;
    /// Set for a second room, which shares no port, network service or key with the first.
    std::optional<QString> newName;
    /// For each link, its port here. Without one, a link keeps its port, or in a new room has none.
    QStringList ports;
    /// Whether a room that is there may be replaced. Its files are then kept.
    bool mayReplace = false;
    /// Tells the user how to allow that.
    QString howToReplace;
};

/// It leaves the schedule paused. The plan's cautions name each port that this computer lacks.
RoomEdit restoreBackup(const Handover &handover);

} // namespace rackpanel
