#include "core/platform/pseudo_terminal.h"

namespace rackpanel {

Result<std::unique_ptr<PseudoTerminal>> PseudoTerminal::create(int, const QString &)
{
    return Error{tr("Windows has no pseudo-terminals. Use --listen PORT, and tcp://127.0.0.1:PORT "
                    "as the device's port.")};
}

} // namespace rackpanel
