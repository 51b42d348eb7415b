#include "core/platform/file_system.h"
#include "core/base/text.h"
#include "core/platform/windows/win32.h"

#include <QDeadlineTimer>
#include <QDir>
#include <QStandardPaths>

#include <array>
#include <cstring>
#include <io.h>
#include <vector>

namespace rackpanel {

namespace {

using namespace std::chrono_literals;

/// Virus scanners, indexers and our own readers have a file open for far less.
constexpr auto inUsePatience = 1s;
constexpr DWORD retryPauseMs = 10;
/// FileRenameInfoEx, which older MinGW headers hide.
constexpr auto renameInfoEx = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);

/// Unlike MoveFileExW(), this replaces a file that is open, if its readers allow deletion. It needs
/// NTFS.
bool renameOverOpenFile(const QString &from, const QString &to)
{
    const win32::Handle file = win32::openFile(from, DELETE, win32::shareAll);
    const std::wstring name = win32::nativePath(to);
    const size_t nameBytes = name.size() * sizeof(wchar_t);
    std::vector<char> buffer(sizeof(FILE_RENAME_INFO) + nameBytes);
    auto *info = reinterpret_cast<FILE_RENAME_INFO *>(buffer.data());
    info->Flags = FILE_RENAME_FLAG_REPLACE_IF_EXISTS | FILE_RENAME_FLAG_POSIX_SEMANTICS;
    info->FileNameLength = static_cast<DWORD>(nameBytes);
    std::memcpy(buffer.data() + offsetof(FILE_RENAME_INFO, FileName), name.data(), nameBytes);
    return file
           && SetFileInformationByHandle(file.get(), renameInfoEx, info,
                                         static_cast<DWORD>(buffer.size()));
}

QString folderFrom(const char *variable)
{
    const QString named = QDir::fromNativeSeparators(qEnvironmentVariable(variable));
    return named.isEmpty() ? QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation)
                           : named;
}

} // namespace

FileStamp stampOf(const QString &path)
{
    // Windows counts in steps of 100 ns since 1601.
    constexpr qint64 stepsUntil1970 = 116'444'736'000'000'000;
    const win32::Handle file = win32::openFile(path, FILE_READ_ATTRIBUTES, win32::shareAll);
    BY_HANDLE_FILE_INFORMATION place{};
    FILE_BASIC_INFO times{};
    if (!file || !GetFileInformationByHandle(file.get(), &place)
        || !GetFileInformationByHandleEx(file.get(), FileBasicInfo, &times, sizeof times))
        return {};
    // FAT keeps no time of the last change.
    const qint64 changed =
        std::max({times.ChangeTime.QuadPart, times.LastWriteTime.QuadPart, stepsUntil1970});
    return {{place.dwVolumeSerialNumber, quint64{place.nFileIndexHigh} << 32 | place.nFileIndexLow},
            (changed - stepsUntil1970) * 100};
}

QString canonicalPath(const QString &path)
{
    // Qt keeps letter case, short names and substituted drives, so one rack could get two holders.
    const win32::Handle file = win32::openFile(path, FILE_READ_ATTRIBUTES, win32::shareAll);
    std::vector<wchar_t> name(32'768);
    if (!file
        || !GetFinalPathNameByHandleW(file.get(), name.data(), static_cast<DWORD>(name.size()), 0))
        return QFileInfo(path).canonicalFilePath();
    const QString full = QString::fromWCharArray(name.data()).replace('\\', '/');
    return full.startsWith("//?/UNC/") ? '/' + full.mid(7) : full.mid(4);
}

bool isReservedName(const QString &name)
{
    std::array<wchar_t, MAX_PATH> full{};
    GetFullPathNameW(name.toStdWString().c_str(), MAX_PATH, full.data(), nullptr);
    return std::wstring_view(full.data()).starts_with(LR"(\\.\)");
}

Result<> replaceFile(const QString &from, const QString &to)
{
    const std::wstring source = win32::nativePath(from);
    const std::wstring target = win32::nativePath(to);
    for (const QDeadlineTimer patience(inUsePatience);; Sleep(retryPauseMs)) {
        if (MoveFileExW(source.c_str(), target.c_str(),
                        MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
            return {};
        const DWORD cause = GetLastError();
        if (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION)
            return Error{win32::errorText(cause)};
        if (renameOverOpenFile(from, to))
            return {};
        if (patience.hasExpired())
            return Error{Text::tr("another program has it open, or you may not change it")};
    }
}

bool openToRead(QFile &file)
{
    for (const QDeadlineTimer patience(inUsePatience);; Sleep(retryPauseMs)) {
        if (file.open(QIODevice::ReadOnly))
            return true;
        // QFile does not say that the file was in use. If it opens now, it was.
        const bool wasInUse = win32::openFile(file.fileName(), GENERIC_READ, win32::shareAll)
                              || GetLastError() == ERROR_SHARING_VIOLATION;
        if (!wasInUse || patience.hasExpired())
            return false;
    }
}

bool syncFile(QFileDevice &file)
{
    return file.flush() && ::_commit(file.handle()) == 0;
}

bool syncFolder(const QString &)
{
    // NTFS logs renames in their order, and a folder cannot be flushed.
    return true;
}

QString userConfigFolder()
{
    return folderFrom("APPDATA");
}

QString userDataFolder()
{
    return folderFrom("LOCALAPPDATA");
}

// A new file inherits who may use it from its folder, whoever makes it. So an administrator's
// command locks nobody out, and there is no owner to keep.
void keepOwner(const QFileDevice &, const QString &) {}
void adoptIntoFolder(const QString &) {}

} // namespace rackpanel
