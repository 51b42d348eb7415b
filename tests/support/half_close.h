#pragma once

#include <QtGlobal>

namespace rackpanel::test {

/// Closes only the sending half of a socket, which Qt cannot do.
void stopSending(qintptr socket);

} // namespace rackpanel::test
