#include "tests/support/half_close.h"

#include <sys/socket.h>

namespace rackpanel::test {

void stopSending(qintptr socket)
{
    ::shutdown(static_cast<int>(socket), SHUT_WR);
}

} // namespace rackpanel::test
