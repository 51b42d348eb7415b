#pragma once

#include "core/base/clock.h"

#include <vector>

namespace rackpanel::test {

/// Time that passes only when a test says so. It must outlive its timers.
class ManualClock final : public Clock
{
public:
    Duration now() const override { return m_now; }
    Duration asleep() const override { return m_asleep; }
    std::unique_ptr<Timer> createTimer(std::function<void()> fired) override;

    /// Fires each timer that falls due, at its own moment and in the order started.
    void advance(Duration span);
    /// Advances until `condition` holds, but no further than `limit`.
    bool advanceUntil(const std::function<bool()> &condition, Duration limit = 10s);
    /// Time passes, and no timer fires. Those that fall due are fired late, by the next advance.
    void sleep(Duration span)
    {
        m_now += span;
        m_asleep += span;
    }

private:
    class ManualTimer;

    bool fireNext(Duration end);

    Duration m_now = 1h;
    Duration m_asleep{};
    std::vector<ManualTimer *> m_running;
};

} // namespace rackpanel::test
