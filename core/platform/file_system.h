#pragma once

#include "core/base/result.h"

#include <QFile>

/// File operations that Qt lacks.
namespace rackpanel {

struct FileStamp
{
    /// The numbers of the volume and of the file; zeros if the file does not exist.
    std::pair<quint64, quint64> identity;
    /// Since 1970.
    qint64 changedNs = 0;

    bool operator==(const FileStamp &) const = default;
};

/// Follows symlinks.
FileStamp stampOf(const QString &path);

/// The one spelling of a path that exists, without links.
QString canonicalPath(const QString &path);

/// Whether the name leads to a device in every folder, as CON and COM1 do on Windows.
bool isReservedName(const QString &name);

/// Renames a file over another in one step. QFile::rename() refuses to. Where a program can block
/// that by having the file open, this waits a second for it. The error is the bare cause.
Result<> replaceFile(const QString &from, const QString &to);
/// Opens the file for reading, even if another program is just replacing it.
bool openToRead(QFile &file);

/// Each returns once the disk has it all, or else false. A folder's sync covers the renames in it.
bool syncFile(QFileDevice &file);
bool syncFolder(const QString &path);

/// The user's folders for settings, and for what programs store by themselves.
QString userConfigFolder();
QString userDataFolder();

/// Gives `file`, which is about to replace `path`, the owner of `path`. If `path` does not exist,
/// the rule of adoptIntoFolder() applies.
void keepOwner(const QFileDevice &file, const QString &path);
/// When running as root, gives `path` to the owner of its folder, so that a command under sudo does
/// not lock users out of their own files.
void adoptIntoFolder(const QString &path);

} // namespace rackpanel
