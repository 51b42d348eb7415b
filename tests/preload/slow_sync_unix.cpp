// Loaded into a program with LD_PRELOAD, it makes each sync wait for as long as the file that
// RACKPANEL_SLOW_FLAG names exists. A folder of that name and ".reached" shows that one waits.

#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <thread>

namespace {

int syncSlowly(int descriptor)
{
    std::error_code error;
    const std::filesystem::path file =
        std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), error);
    const char *flag = std::getenv("RACKPANEL_SLOW_FLAG");
    // A serial port's lock file is in memory.
    if (!flag || file.filename().string().starts_with("LCK.."))
        return 0;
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

extern "C" int fdatasync(int descriptor)
{
    return syncSlowly(descriptor);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
