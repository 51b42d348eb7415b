#include "core/rack/records/version_keeper.h"

#include "core/rack/rack.h"

namespace rackpanel {

VersionKeeper::VersionKeeper(Rack &rack)
    : m_rack(rack), m_queue(rack.document().disk().createQueue(Disk::Use::Write))
{
    connect(&rack, &Rack::configChanged, this, &VersionKeeper::keep);
    connect(&rack.presets(), &PresetCache::changed, this, &VersionKeeper::keep);
    keep();
}

void VersionKeeper::keep()
{
    const RackConfig &config = m_rack.config();
    if (config.devices().isEmpty())
        return;
    m_queue->run(
        [path = m_rack.document().path(), devices = config.devices().size(), rack = config.source,
         presets = m_rack.presets().index()] {
            return keepRoomVersion(path, {.devices = devices}, rack,
                                   presets.isScanned() ? std::optional(presets.images())
                                                       : std::nullopt);
        },
        [](const Result<> &) {});
}

} // namespace rackpanel
