#include "tests/support/freezable_clock.h"

#include <QtGlobal>

#include <utility>

namespace rackpanel::test {

class FreezableClock::FreezableTimer final : public Timer
{
public:
    FreezableTimer(FreezableClock &clock, const std::function<void()> &fired)
        : m_clock(clock), m_timer(clock.m_world.createTimer([this, fired] {
              if (m_clock.m_frozen)
                  m_clock.m_overdue.push_back(this);
              else
                  fired();
          }))
    {
    }
    ~FreezableTimer() override { std::erase(m_clock.m_overdue, this); }
    Q_DISABLE_COPY_MOVE(FreezableTimer)

    void start(Duration delay) override
    {
        stop();
        m_timer->start(delay);
    }
    void stop() override
    {
        std::erase(m_clock.m_overdue, this);
        m_timer->stop();
    }

private:
    FreezableClock &m_clock;
    std::unique_ptr<Timer> m_timer;
};

std::unique_ptr<Timer> FreezableClock::createTimer(std::function<void()> fired)
{
    return std::make_unique<FreezableTimer>(*this, fired);
}

void FreezableClock::setFrozen(bool frozen)
{
    m_frozen = frozen;
    for (Timer *timer : frozen ? std::vector<Timer *>() : std::exchange(m_overdue, {}))
        timer->start(0us);
}

} // namespace rackpanel::test
