#pragma once

#include <QFileDevice>

/// File operations that Qt lacks.
namespace rackpanel {

struct FileStamp
{
    /// The device and inode numbers; zeros if the file does not exist.
    std::pair<quint64, quint64> identity;
    qint64 changedNs = 0;

    bool operator==(const FileStamp &) const = default;
};

/// Follows symlinks.
FileStamp stampOf(const QString &path);

/// Renames a file over another in one step. QFile::rename() refuses to.
bool replaceFile(const QString &from, const QString &to);

/// Gives `file`, which is about to replace `path`, the owner of `path`. If `path` does not exist,
/// the rule of adoptIntoFolder() applies.
void keepOwner(const QFileDevice &file, const QString &path);
/// When running as root, gives `path` to the owner of its folder, so that a command under sudo does
/// not lock users out of their own files.
void adoptIntoFolder(const QString &path);

} // namespace rackpanel
