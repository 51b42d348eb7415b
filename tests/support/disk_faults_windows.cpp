#include "tests/support/disk_faults.h"

namespace rackpanel::test {

DiskFault fullDisk()
{
    qFatal("A test that fills the disk needs SKIP_ON_WINDOWS.");
}

DiskFault readOnlyFolder(const QString &)
{
    qFatal("A test with a read-only folder needs SKIP_ON_WINDOWS.");
}

} // namespace rackpanel::test
