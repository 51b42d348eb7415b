#include "core/platform/lock_file.h"
#include "core/base/text.h"
#include "core/platform/windows/win32.h"

namespace rackpanel {

// The lock is the file's being open for writing, which Windows lets only one process do here, and
// ends with that process. Nobody can delete the file meanwhile.

namespace {

HANDLE handleOf(qintptr number)
{
    return reinterpret_cast<HANDLE>(number); // NOLINT(performance-no-int-to-ptr)
}

} // namespace

Result<bool> LockFile::tryLock()
{
    for (int tries = 1; !isOurs(); ++tries) {
        win32::Handle file = win32::openFile(m_path, GENERIC_WRITE, FILE_SHARE_READ, OPEN_ALWAYS);
        const DWORD cause = GetLastError();
        if (file)
            m_handle = reinterpret_cast<qintptr>(file.release());
        else if (cause == ERROR_SHARING_VIOLATION)
            return false;
        // A file that its last owner is just deleting is refused like a forbidden one.
        else if (cause == ERROR_ACCESS_DENIED && tries < 10)
            Sleep(1);
        else
            return Error{Text::tr("Cannot write the lock file %1: %2.")
                             .arg(m_path, win32::errorText(cause))};
    }
    return true;
}

void LockFile::unlock()
{
    if (!isOurs())
        return;
    CloseHandle(handleOf(std::exchange(m_handle, -1)));
    // This fails, as it must, if another process has taken the lock since.
    DeleteFileW(win32::nativePath(m_path).c_str());
}

bool LockFile::isOurs() const
{
    return m_handle != -1;
}

bool LockFile::isLocked() const
{
    return !win32::openFile(m_path, GENERIC_READ, FILE_SHARE_READ)
           && GetLastError() == ERROR_SHARING_VIOLATION;
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the file
void LockFile::setNote(const QByteArray &note)
{
    DWORD written = 0;
    SetFilePointerEx(handleOf(m_handle), {}, nullptr, FILE_BEGIN);
    WriteFile(handleOf(m_handle), note.constData(), static_cast<DWORD>(note.size()), &written,
              nullptr);
    SetEndOfFile(handleOf(m_handle));
}

} // namespace rackpanel
