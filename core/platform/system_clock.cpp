#include "core/platform/system_clock.h"

#include <QTimer>

namespace rackpanel {
namespace {

class SystemTimer final : public Timer
{
public:
    explicit SystemTimer(std::function<void()> fired)
    {
        m_timer.setSingleShot(true);
        m_timer.setTimerType(Qt::PreciseTimer);
        m_timer.callOnTimeout(std::move(fired));
    }

    void start(Duration delay) override
    {
        m_timer.start(std::chrono::ceil<std::chrono::milliseconds>(std::max(delay, Duration(0))));
    }
    void stop() override { m_timer.stop(); }

private:
    QTimer m_timer;
};

class SystemClock final : public Clock
{
public:
    Duration now() const override { return timeSinceBoot(); }
    Duration asleep() const override { return timeAsleep(); }
    std::unique_ptr<Timer> createTimer(std::function<void()> fired) override
    {
        return std::make_unique<SystemTimer>(std::move(fired));
    }
};

} // namespace

Clock &systemClock()
{
    static SystemClock clock;
    return clock;
}

} // namespace rackpanel
