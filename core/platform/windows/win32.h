#pragma once

#include <QString>

#include <memory>
#include <windows.h>
#include <winsock2.h>

namespace rackpanel::win32 {

struct HandleCloser
{
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

inline constexpr DWORD shareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

/// The path as Windows's own functions take it, however long it is.
std::wstring nativePath(const QString &path);
/// Opens a file or folder. Null on failure, with the cause in GetLastError().
Handle openFile(const QString &path, DWORD access, DWORD sharing, DWORD creation = OPEN_EXISTING);
/// As part of a sentence, without a full stop.
QString errorText(DWORD code);
/// An event that is unset, and that a wait unsets again.
Handle createEvent();

} // namespace rackpanel::win32
