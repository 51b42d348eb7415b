#pragma once

#include "core/model/state.h"

namespace rackpanel::web {

/// Parts of the events that docs/http.md describes.

Json moment(Duration time);
/// deviceStatus() plus everything else that the web page shows.
Json deviceDetail(const RackState &rack, const DeviceConfig &config);

} // namespace rackpanel::web
