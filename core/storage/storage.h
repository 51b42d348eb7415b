#pragma once

#include "core/base/result.h"

#include <QByteArray>

#include <optional>

class QIODevice;

namespace rackpanel {

inline constexpr qint64 maxFileSize = 8 * 1024 * 1024;

/// Refuses more than maxFileSize, without reading the rest.
Result<QByteArray> readFile(const QString &path);
Result<QByteArray> readStream(QIODevice &stream, const QString &name);

/// With the folders above it. Returns whether it exists now.
bool makeFolder(const QString &path);
/// Copies a file to an unused name beside it that ends in `note`, and returns that path.
Result<QString> keepCopyBeside(const QString &path, const QString &note);

enum class Readers { AsBefore, Owner };
/// Replaces the file whole or not at all. It keeps its owner.
Result<> writeFile(const QString &path, const QByteArray &bytes,
                   Readers readers = Readers::AsBefore);

/// Likewise, but a power cut may leave it empty. It makes the folder, and only the owner can read
/// it.
Result<> writeUnsynced(const QString &path, const QByteArray &bytes);
/// Like writeFile(), but only if the file still holds `before` once the new bytes are synced, which
/// can take seconds. Returns whether it did. A file that does not exist is always written.
Result<bool> replaceIfUnchanged(const QString &path, const std::optional<QByteArray> &before,
                                const QByteArray &bytes);

/// The zip of xlsx and ods, the compound file of xls, and the XML forms of both.
bool isWorkbook(const QByteArray &bytes);

enum class MayReplace { OtherFiles, PresetToo };
/// Likewise, but refuses to write over a rack, preset or workbook, which is what a slip of the tab
/// key names.
Result<> writeExport(const QString &path, const QByteArray &bytes,
                     MayReplace allowed = MayReplace::OtherFiles);

/// The letters and digits among the first `most` characters, in lower case, joined by hyphens.
QString slug(const QString &name, qsizetype most);
/// A path in `folder` that nothing has yet, on any file system, and that resembles `name`.
QString unusedPath(const QString &folder, const QString &name, const QString &suffix = ".json");
/// Each puts a file at an unusedPath() and returns that. Neither ever replaces a file, even one
/// that another process makes at the same moment.
Result<QString> writeNewFile(const QString &folder, const QString &name, const QByteArray &bytes);
Result<QString> moveInto(const QString &path, const QString &folder, const QString &name);

/// The rack that both programs use when none is named.
QString defaultRackPath();
/// Where logs and the demo rack are kept.
QString dataFolder();
/// A file in that `subfolder` of it, which belongs to this rack file alone.
QString dataFileOf(const QString &rackPath, const QString &subfolder, const QString &suffix);

} // namespace rackpanel
