#include "core/platform/windows/win32.h"
#include "tests/support/program.h"

#include <QLibrary>

namespace rackpanel::test {

void Program::send(Signal which)
{
    if (which == Signal::Kill) {
        kill();
    } else if (which == Signal::Freeze || which == Signal::Thaw) {
        const auto call = reinterpret_cast<LONG(NTAPI *)(HANDLE)>(QLibrary::resolve(
            "ntdll", which == Signal::Freeze ? "NtSuspendProcess" : "NtResumeProcess"));
        const win32::Handle process(
            OpenProcess(PROCESS_SUSPEND_RESUME, FALSE, static_cast<DWORD>(processId())));
        call(process.get());
    } else {
        terminate();
    }
}

} // namespace rackpanel::test
