#include "core/platform/windows/win32.h"

#include <QDir>

namespace rackpanel::win32 {

std::wstring nativePath(const QString &path)
{
    const QString full =
        QDir::toNativeSeparators(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    const bool isShare = full.startsWith(R"(\\)");
    return (isShare ? R"(\\?\UNC)" + full.mid(1) : R"(\\?\)" + full).toStdWString();
}

Handle openFile(const QString &path, DWORD access, DWORD sharing, DWORD creation)
{
    const std::wstring name = nativePath(path);
    HANDLE file = CreateFileW(name.c_str(), access, sharing, nullptr, creation,
                              FILE_FLAG_BACKUP_SEMANTICS, nullptr);
    return Handle(file == INVALID_HANDLE_VALUE ? nullptr : file);
}

QString errorText(DWORD code)
{
    const QString text = qt_error_string(static_cast<int>(code)).trimmed();
    return text.endsWith('.') ? text.chopped(1) : text;
}

Handle createEvent()
{
    return Handle(CreateEventW(nullptr, FALSE, FALSE, nullptr));
}

} // namespace rackpanel::win32
