#include "core/platform/system_clock.h"

#include <QTimer>

#include <ctime>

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

Duration readClock(clockid_t id)
{
    timespec time{};
    clock_gettime(id, &time);
    return std::chrono::seconds(time.tv_sec) + Duration(time.tv_nsec / 1000);
}

class SystemClock final : public Clock
{
public:
    Duration now() const override { return readClock(CLOCK_BOOTTIME); }
    Duration asleep() const override { return now() - readClock(CLOCK_MONOTONIC); }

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
