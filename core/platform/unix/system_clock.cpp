#include "core/platform/system_clock.h"

#include <ctime>

namespace rackpanel {
namespace {

Duration readClock(clockid_t id)
{
    timespec time{};
    clock_gettime(id, &time);
    return std::chrono::seconds(time.tv_sec) + Duration(time.tv_nsec / 1000);
}

} // namespace

Duration timeSinceBoot()
{
    return readClock(CLOCK_BOOTTIME);
}

Duration timeAsleep()
{
    return timeSinceBoot() - readClock(CLOCK_MONOTONIC);
}

} // namespace rackpanel
