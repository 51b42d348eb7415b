#include "tests/support/manual_clock.h"

#include <QtGlobal>

#include <algorithm>

namespace rackpanel::test {

class ManualClock::ManualTimer final : public Timer
{
public:
    ManualTimer(ManualClock &clock, std::function<void()> fired)
        : m_clock(clock), m_fired(std::move(fired))
    {
    }
    ~ManualTimer() override { std::erase(m_clock.m_running, this); }
    Q_DISABLE_COPY_MOVE(ManualTimer)

    void start(Duration delay) override
    {
        stop();
        m_due = m_clock.now() + std::max(delay, 0us);
        m_clock.m_running.push_back(this);
    }
    void stop() override { std::erase(m_clock.m_running, this); }

    Duration due() const { return m_due; }
    void fire()
    {
        stop();
        // A copy, since the callback may destroy the timer.
        const std::function<void()> fired = m_fired;
        fired();
    }

private:
    ManualClock &m_clock;
    std::function<void()> m_fired;
    Duration m_due{};
};

std::unique_ptr<Timer> ManualClock::createTimer(std::function<void()> fired)
{
    return std::make_unique<ManualTimer>(*this, std::move(fired));
}

void ManualClock::advance(Duration span)
{
    advanceUntil([] { return false; }, span);
}

bool ManualClock::advanceUntil(const std::function<bool()> &condition, Duration limit)
{
    const Duration end = m_now + limit;
    while (!condition()) {
        if (!fireNext(end)) {
            m_now = end;
            return false;
        }
    }
    return true;
}

bool ManualClock::fireNext(Duration end)
{
    ManualTimer *next = nullptr;
    for (ManualTimer *timer : m_running) {
        if (timer->due() <= end && (!next || timer->due() < next->due()))
            next = timer;
    }
    if (!next)
        return false;
    m_now = std::max(m_now, next->due());
    next->fire();
    return true;
}

} // namespace rackpanel::test
