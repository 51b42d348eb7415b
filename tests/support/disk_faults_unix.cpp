#include "tests/support/disk_faults.h"

#include <array>
#include <csignal>
#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace rackpanel::test {
namespace {

rlim_t swapFileSizeLimit(rlim_t bytes)
{
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlim_t before = std::exchange(limit.rlim_cur, bytes);
    setrlimit(RLIMIT_FSIZE, &limit);
    return before;
}

/// Root passes over permissions only by a capability, which it can put aside for a while.
void obeyPermissions(bool obey)
{
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, 2> sets{};
    syscall(SYS_capget, &header, sets.data());
    sets[0].effective = sets[0].permitted & ~(obey ? 1U << CAP_DAC_OVERRIDE : 0U);
    syscall(SYS_capset, &header, sets.data());
}

} // namespace

DiskFault fullDisk()
{
    std::signal(SIGXFSZ, SIG_IGN);
    return DiskFault([before = swapFileSizeLimit(10)] { swapFileSizeLimit(before); });
}

DiskFault readOnlyFolder(const QString &path)
{
    chmod(qPrintable(path), S_IRUSR | S_IXUSR);
    obeyPermissions(true);
    return DiskFault([path] {
        obeyPermissions(false);
        chmod(qPrintable(path), S_IRWXU);
    });
}

} // namespace rackpanel::test
