#include "tests/support/program.h"

#include <array>
#include <csignal>

namespace rackpanel::test {

void Program::send(Signal which)
{
    constexpr std::array numbers{SIGINT, SIGTERM, SIGKILL, SIGSTOP, SIGCONT};
    ::kill(static_cast<pid_t>(processId()), numbers.at(static_cast<size_t>(which)));
}

} // namespace rackpanel::test
