#include "tests/support/disk_faults.h"

namespace rackpanel::test {

FullDisk::FullDisk()
{
    qFatal("A test that fills the disk needs SKIP_ON_WINDOWS.");
}

FullDisk::~FullDisk() = default;

ReadOnlyFolder::ReadOnlyFolder(QString)
{
    qFatal("A test with a read-only folder needs SKIP_ON_WINDOWS.");
}

ReadOnlyFolder::~ReadOnlyFolder() = default;

} // namespace rackpanel::test
