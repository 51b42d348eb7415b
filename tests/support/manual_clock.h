#pragma once

#include "core/link/clock.h"

#include <vector>

namespace rackpanel::test {

/// Time that passes only when a test says so. It must outlive its timers.
class ManualClock final : public Clock
{
public:
    Duration now() const override { return m_now; }
    std::unique_ptr<Timer> createTimer(std::function<void()> fired) override;

    /// Fires each timer that falls due, at its own moment and in the order started.
    void advance(Duration span);
    /// Advances until `condition` holds, but no further than `limit`.
    bool advanceUntil(const std::function<bool()> &condition, Duration limit = 10s);

private:
    class ManualTimer;

    bool fireNext(Duration end);

    Duration m_now = 1h;
    std::vector<ManualTimer *> m_running;
};

} // namespace rackpanel::test
