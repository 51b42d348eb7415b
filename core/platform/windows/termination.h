#pragma once

#include <QStringList>

namespace rackpanel::win32 {

/// Asks every process with that command line to end, as SIGTERM would.
void askToTerminate(const QStringList &commandLine);

} // namespace rackpanel::win32
