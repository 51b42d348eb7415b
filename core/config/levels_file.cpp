#include "core/config/levels_file.h"

namespace rackpanel {

void readLevels(JsonReader &reader, RackConfig &rack)
{
    QStringList followers;
    for (LinkConfig &link : rack.links) {
        for (DeviceConfig &device : link.devices) {
            if (!device.model->isSwitcher() || !device.origin.find("follows"))
                continue;
            device.doubts += reader.doubtsIn(device.origin, [&] {
                const QString word = reader.text(device.origin, "follows").trimmed();
                const DeviceConfig *leader = std::as_const(rack).device(word);
                device.follows = leader ? leader->id : word;
            });
            if (!device.follows.isEmpty())
                followers << device.id;
        }
    }
    for (const QString &id : std::as_const(followers)) {
        DeviceConfig &follower = *rack.device(id);
        if (const Result<> valid = rack.checkLeader(follower); !valid) {
            follower.follows.clear();
            follower.doubts += reader.doubtsIn(follower.origin, [&] {
                reader.fail(*follower.origin.find("follows"), valid.error().text);
            });
            continue;
        }
        DeviceConfig &leader = *rack.device(follower.follows);
        leader.followers << id;
        follower.leadersLabels = leader.labels;
    }
}

} // namespace rackpanel
