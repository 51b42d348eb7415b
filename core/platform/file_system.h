#pragma once

#include <QFileDevice>

/// What Qt cannot tell or do about a file.
namespace rackpanel {

struct FileStamp
{
    /// The volume, and the file on it; zeros if nothing is there.
    std::pair<quint64, quint64> identity;
    qint64 changedNs = 0;

    bool operator==(const FileStamp &) const = default;
};

/// Follows symlinks.
FileStamp stampOf(const QString &path);

/// Renames a file over another in one step. QFile::rename() refuses to.
bool replaceFile(const QString &from, const QString &to);

/// Gives an open file that is to become `path` the owner that `path` has, or else that it should
/// have by adoptIntoFolder().
void keepOwner(const QFileDevice &file, const QString &path);
/// What root has just made goes to the owner of the folder that it is in, so that a command under
/// sudo shuts nobody out of their own files.
void adoptIntoFolder(const QString &path);

} // namespace rackpanel
