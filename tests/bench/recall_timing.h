#pragma once

#include "tests/bench/far_end.h"

namespace rackpanel::bench {

/// The median time of a loop that writes each frame, waits for its answer and then keeps `pause`.
double bareLoopMs(const QString &path, int baud, const QByteArrayList &frames,
                  std::chrono::milliseconds pause = {});
/// The median time of a recall of everything. Each starts when the unit's `pause` has passed.
double recallMs(const FarEnd &hardware, std::chrono::milliseconds pause = {});

} // namespace rackpanel::bench
