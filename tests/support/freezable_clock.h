#pragma once

#include "core/base/clock.h"

#include <vector>

namespace rackpanel::test {

/// A clock that simulates a frozen program while `world` keeps running. It must outlive its timers.
class FreezableClock final : public Clock
{
public:
    explicit FreezableClock(Clock &world) : m_world(world) {}

    Duration now() const override { return m_world.now(); }
    Duration asleep() const override { return m_world.asleep(); }
    std::unique_ptr<Timer> createTimer(std::function<void()> fired) override;

    /// Timers that fall due while it is frozen fire after the thaw.
    void setFrozen(bool frozen);

private:
    class FreezableTimer;

    Clock &m_world;
    std::vector<Timer *> m_overdue;
    bool m_frozen = false;
};

} // namespace rackpanel::test
