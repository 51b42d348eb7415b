#pragma once

#include "core/base/result.h"
#include "core/storage/file_image.h"

#include <QStringList>

#include <optional>

namespace rackpanel {

/// What an edit does to one file.
struct FileEdit
{
    /// For a new file that is named by `newName`, the folder.
    QString path;
    /// The digest of what the edit was planned from; empty if there was no file.
    QByteArray before;
    /// Null removes the file.
    FileImage after;
    /// If set, the file ends up under an unused name that resembles this.
    QString newName;
    /// If set, what the file held is kept under an unused name that resembles this path.
    QString copyTo;
    /// Only its owner may read it.
    bool isSecret = false;

    bool isNew() const { return before.isEmpty() && !newName.isEmpty(); }
};

struct Committed
{
    /// Where the first edit's file is now, and its copy.
    QString file;
    QString copy;
    /// What went amiss after the edit had begun to count.
    QStringList troubles;
};

/// Changes all of the files or none, whatever ends the program; see Journal. Returns nothing if a
/// file is no longer what the edit was planned from. It waits for the disk.
Result<std::optional<Committed>> commitFiles(const QString &journalPath, QList<FileEdit> edits);

} // namespace rackpanel
