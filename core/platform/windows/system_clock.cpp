#include "core/platform/system_clock.h"
#include "core/platform/windows/win32.h"

namespace rackpanel {

Duration timeSinceBoot()
{
    // This counter goes on during standby and hibernation.
    LARGE_INTEGER ticks{};
    LARGE_INTEGER perSecond{};
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&perSecond);
    return std::chrono::seconds(ticks.QuadPart / perSecond.QuadPart)
           + Duration(ticks.QuadPart % perSecond.QuadPart * 1'000'000 / perSecond.QuadPart);
}

Duration timeAsleep()
{
    // In steps of 100 ns, and without sleep.
    ULONGLONG awake = 0;
    QueryUnbiasedInterruptTime(&awake);
    return std::chrono::milliseconds(GetTickCount64()) - Duration(awake / 10);
}

} // namespace rackpanel
