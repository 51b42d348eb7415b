#pragma once

#include "core/config/rack_config.h"

namespace rackpanel {

/// Something that is held back, since it is not understood.
struct Hold
{
    /// A sentence in the user's labels, such as "No relay on Power goes on."
    QString consequence;
    Doubt doubt;
    /// False for an entry or service that is turned off anyway.
    bool isInUse = true;

    QString toText() const { return consequence + ' ' + doubt.toText(); }
    bool operator==(const Hold &) const = default;
};

/// One for each doubt in the rack file.
QList<Hold> holdsOf(const RackConfig &rack);
/// The texts of the first holds, and the rack's warnings.
QStringList remarksOn(const RackConfig &rack);

QString consequenceFor(const DeviceConfig &device);
QString consequenceFor(const ScheduleEntry &entry);

} // namespace rackpanel
