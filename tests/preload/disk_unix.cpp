// Loaded into a program with LD_PRELOAD, it makes each sync wait for as long as the file that
// RACKPANEL_SLOW_FLAG names exists. A folder of that name and ".reached" shows that one waits.
// With RACKPANEL_STRIKE="N SIGNAL", the Nth sync or rename raises that signal, or for 0 fails.

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <thread>

namespace {

/// Returns whether the call is to fail.
bool strikes()
{
    static std::atomic<long> writes = 0;
    const char *strike = std::getenv("RACKPANEL_STRIKE");
    const char *flag = std::getenv("RACKPANEL_SLOW_FLAG");
    char *rest = nullptr;
    if (!strike || !flag || ++writes != std::strtol(strike, &rest, 10))
        return false;
    std::error_code error;
    std::filesystem::create_directory(std::string(flag) + ".reached", error);
    const long signal = std::strtol(rest, nullptr, 10);
    kill(getpid(), static_cast<int>(signal));
    errno = ENOSPC;
    return signal == 0;
}

int syncSlowly(int descriptor)
{
    std::error_code error;
    const std::filesystem::path file =
        std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), error);
    const char *flag = std::getenv("RACKPANEL_SLOW_FLAG");
    // A serial port's lock file is in memory.
    if (!flag || file.filename().string().starts_with("LCK.."))
        return 0;
    if (strikes())
        return -1;
    while (std::filesystem::exists(flag, error)) {
        std::filesystem::create_directory(std::string(flag) + ".reached", error);
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return 0;
}

} // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's are reserved
extern "C" int fsync(int descriptor)
{
    return syncSlowly(descriptor);
}

extern "C" int rename(const char *from, const char *to) noexcept
{
    return strikes() ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

extern "C" int fdatasync(int descriptor)
{
    return syncSlowly(descriptor);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
