#pragma once

#include "core/base/result.h"

#include <QByteArray>

#include <optional>

class QIODevice;
class QJsonDocument;

namespace rackpanel {

inline constexpr qint64 maxFileSize = 8 * 1024 * 1024;

/// Refuses more than maxFileSize, without reading the rest.
Result<QByteArray> readFile(const QString &path);
/// The same, but it also takes a pipe or a device, for which it may wait for ever.
Result<QByteArray> readFileOrPipe(const QString &path);
Result<QByteArray> readStream(QIODevice &stream, const QString &name);
/// For the program's own records. Null if the file cannot be read or parsed.
QJsonDocument readJsonFile(const QString &path);

/// Follows symlinks as far as they go, so that the answer stays when the file is created.
QString withoutLinks(const QString &path, int hopsLeft = 40);

/// Also makes the parent folders. Returns whether the folder exists now.
bool makeFolder(const QString &path);

enum class Readers { AsBefore, Owner };
/// Replaces the file whole or not at all. It keeps its owner, and a link stays a link.
Result<> writeFile(const QString &path, const QByteArray &bytes,
                   Readers readers = Readers::AsBefore);

/// Like writeFile(), but a power cut may leave it empty. Only the owner can read.
Result<> writeUnsynced(const QString &path, const QByteArray &bytes);

/// An unused, hidden name for a file in the making.
QString newDraftName();
bool isDraftName(const QString &name);
/// Writes and syncs `draft`, with the owner and permissions of `path`, whose place it is to take.
Result<> writeDraftOf(const QString &path, const QString &draft, const QByteArray &bytes,
                      Readers readers);

/// Recognises the zip of xlsx and ods, the compound file of xls, and their XML forms.
bool isWorkbook(const QByteArray &bytes);

enum class MayReplace { OtherFiles, PresetToo };
/// Refuses a rack, preset or workbook, which tab completion can easily name by mistake.
Result<> checkExportTarget(const QString &path, MayReplace allowed = MayReplace::OtherFiles);
/// That check, and then writeFile().
Result<> writeExport(const QString &path, const QByteArray &bytes,
                     MayReplace allowed = MayReplace::OtherFiles);

/// The letters and digits among the first `most` characters, in lower case, joined by hyphens.
QString slug(const QString &name, qsizetype most);
/// A path in `folder` that resembles `name`, and is unused even where letter case is ignored.
QString unusedPath(const QString &folder, const QString &name, const QString &suffix = ".json");
/// Each puts a file at an unusedPath() and returns that. Neither ever replaces a file, even one
/// that another process makes at the same moment.
Result<QString> writeNewFile(const QString &folder, const QString &name, const QByteArray &bytes);
Result<QString> moveInto(const QString &path, const QString &folder, const QString &name);

/// The rack that both programs use when none is named.
QString defaultRackPath();
/// Where logs and the demo rack are kept.
QString dataFolder();
/// Makes the folder of a file in dataFolder(). A room's own that has gone must not come back empty.
void makeDataFolderFor(const QString &path);
/// A path in dataFolder()/`subfolder` that is unique to this rack file.
QString dataFileOf(const QString &rackPath, const QString &subfolder, const QString &suffix);

} // namespace rackpanel
