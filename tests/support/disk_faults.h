#pragma once

#include <QScopeGuard>
#include <QString>

#include <functional>

namespace rackpanel::test {

/// The fault lasts as long as this lives. Windows has no means to make either fault, so tests that
/// need them are skipped there.
using DiskFault = QScopeGuard<std::function<void()>>;

/// No file can grow beyond a few bytes.
DiskFault fullDisk();
/// The folder is read-only, even to root.
DiskFault readOnlyFolder(const QString &path);

} // namespace rackpanel::test
