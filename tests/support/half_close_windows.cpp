#include "core/platform/windows/win32.h"
#include "tests/support/half_close.h"

namespace rackpanel::test {

void stopSending(qintptr socket)
{
    ::shutdown(static_cast<SOCKET>(socket), SD_SEND);
}

} // namespace rackpanel::test
