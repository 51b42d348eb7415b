#include "core/storage/storage.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/platform/file_system.h"

#include <QCryptographicHash>
#include <QDir>
#include <QJsonDocument>
#include <QRegularExpression>
#include <QUuid>

namespace rackpanel {
namespace {

Error tooLarge(const QString &name)
{
    return {Text::tr("%1: a file may have %2 MiB at most.").arg(name, num(maxFileSize >> 20))};
}

QString safeFileName(const QString &name)
{
    static const QRegularExpression reservedOnWindows(R"(^(con|prn|aux|nul|com\d|lpt\d)$)");
    // Fifty characters fit the usual 255 bytes in any script.
    QString safe = slug(name, 50);
    if (safe.isEmpty() || reservedOnWindows.match(safe).hasMatch())
        safe += '_';
    return safe;
}

QString draftIn(const QString &folder)
{
    return folder + '/' + newDraftName();
}

Error notWritten(const QString &path, const QString &reason)
{
    return {Text::tr("Cannot write %1: %2. Nothing was changed.").arg(path, reason)};
}

/// Puts `draft` in the place of `target`, or else removes it. `path` is the name to report.
Result<> adopt(const QString &draft, const QString &target, const QString &path)
{
    const Result<> replaced = replaceFile(draft, target);
    if (replaced)
        return {};
    QFile::remove(draft);
    return notWritten(path, replaced.error().text);
}

/// Returns once the file's name is on the disk, which its own sync does not see to.
Result<> syncFolderOf(const QString &path)
{
    if (syncFolder(QFileInfo(path).path()))
        return {};
    return Error{Text::tr("%1 is written, but may not outlast a power cut: %2.")
                     .arg(path, qt_error_string())};
}

} // namespace

QString withoutLinks(const QString &path, int hopsLeft)
{
    const QFileInfo file(path);
    if (file.exists())
        return canonicalPath(path);
    if (file.isSymLink() && hopsLeft > 0)
        return withoutLinks(file.symLinkTarget(), hopsLeft - 1);
    // A drive that is not there is its own parent.
    return file.path() == path
               ? path
               : QDir(withoutLinks(file.path(), hopsLeft)).filePath(file.fileName());
}

Result<QByteArray> readFile(const QString &path)
{
    if (const QFileInfo file(path); file.exists() && !file.isFile() && !file.isDir())
        return Error{Text::tr("Cannot read %1: it is not a plain file.").arg(path)};
    return readFileOrPipe(path);
}

Result<QByteArray> readFileOrPipe(const QString &path)
{
    if (QFileInfo(path).isDir())
        return Error{Text::tr("%1 is a folder, not a file.").arg(path)};
    QFile file(path);
    if (!openToRead(file))
        return Error{Text::tr("Cannot read %1: %2.").arg(path, file.errorString())};
    if (file.size() > maxFileSize)
        return tooLarge(path);
    return readStream(file, path);
}

Result<QByteArray> readStream(QIODevice &stream, const QString &name)
{
    QByteArray bytes;
    std::array<char, 16384> chunk{};
    while (bytes.size() <= maxFileSize) {
        const qint64 count = stream.read(chunk.data(), chunk.size());
        if (count < 0)
            return Error{Text::tr("Cannot read %1: %2.").arg(name, stream.errorString())};
        if (count == 0)
            return bytes;
        bytes.append(chunk.data(), count);
    }
    return tooLarge(name);
}

QJsonDocument readJsonFile(const QString &path)
{
    const Result<QByteArray> bytes = path.isEmpty() ? Error{} : readFile(path);
    return bytes ? QJsonDocument::fromJson(*bytes) : QJsonDocument();
}

bool makeFolder(const QString &path)
{
    const QFileInfo folder(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    if (!folder.exists() && folder.path() != folder.filePath() && makeFolder(folder.path())
        && QDir().mkdir(folder.filePath()))
        adoptIntoFolder(folder.filePath());
    return QFileInfo(path).isDir();
}

QString newDraftName()
{
    return '.' + QUuid::createUuid().toString(QUuid::Id128);
}

bool isDraftName(const QString &name)
{
    static const QRegularExpression pattern(R"(\A\.[0-9a-f]{32}\z)");
    return name.contains(pattern);
}

Result<> writeDraftOf(const QString &path, const QString &draft, const QByteArray &bytes,
                      Readers readers)
{
    if (bytes.size() > maxFileSize)
        return tooLarge(path);
    // The draft would take the place of a pipe or device.
    const QFileInfo old(path);
    if (old.exists() && !old.isFile())
        return Error{Text::tr("Cannot write %1: it is not a plain file.").arg(path)};
    if (old.exists() && !old.isWritable())
        return notWritten(path, Text::tr("it is read-only"));
    QFile file(draft);
    if (!file.open(QIODevice::WriteOnly))
        return notWritten(path, file.errorString());
    keepOwner(file, path);
    if (old.exists())
        file.setPermissions(old.permissions()
                            & ~(QFile::ReadUser | QFile::WriteUser | QFile::ExeUser));
    Result<> written;
    if (readers == Readers::Owner && !file.setPermissions(QFile::ReadOwner | QFile::WriteOwner))
        written =
            Error{Text::tr("Cannot keep %1 from other users: %2.").arg(path, file.errorString())};
    else if (file.write(bytes) != bytes.size() || !file.flush())
        written = notWritten(path, file.errorString());
    else if (!syncFile(file))
        written = notWritten(path, qt_error_string());
    if (!written) {
        file.close();
        QFile::remove(draft);
    }
    return written;
}

Result<> writeFile(const QString &path, const QByteArray &bytes, Readers readers)
{
    const QString target = withoutLinks(path);
    const QString draft = draftIn(QFileInfo(target).path());
    const Result<> written = writeDraftOf(path, draft, bytes, readers);
    if (Result<> adopted = written ? adopt(draft, target, path) : written; !adopted)
        return adopted;
    return syncFolderOf(target);
}

Result<> writeUnsynced(const QString &path, const QByteArray &bytes)
{
    makeDataFolderFor(path);
    QFile draft(draftIn(QFileInfo(path).path()));
    if (draft.open(QIODevice::WriteOnly | QIODevice::Unbuffered,
                   QFile::ReadOwner | QFile::WriteOwner)) {
        keepOwner(draft, path);
        const bool isWhole = draft.write(bytes) == bytes.size();
        const QString writeError = draft.errorString();
        draft.close();
        if (isWhole)
            return adopt(draft.fileName(), path, path);
        draft.remove();
        return notWritten(path, writeError);
    }
    return notWritten(path, draft.errorString());
}

bool isWorkbook(const QByteArray &bytes)
{
    const QByteArray start = bytes.left(4096);
    return start.startsWith("PK\3\4") || start.startsWith("\xD0\xCF\x11\xE0")
           || (start.left(8).contains("<?xml")
               && (start.contains("office:spreadsheet") || start.contains("opendocument")));
}

Result<> checkExportTarget(const QString &path, MayReplace allowed)
{
    if (const Result<QByteArray> old = QFileInfo(path).isFile() ? readFile(path) : Error{}) {
        if (isWorkbook(*old))
            return Error{Text::tr("%1 is a workbook. Choose another name.").arg(path)};
        if (path.endsWith(".cards") || path.endsWith(".schedule"))
            return Error{Text::tr("%1 is a room's record. Choose another name.").arg(path)};
        // Search the text instead of parsing it, so that a file with a syntax error is safe too.
        const Result<QString> text = decodeText(*old, path);
        const QString content = text ? *text : QString::fromLatin1(*old);
        const auto is = [&content](const QString &format) {
            return content.contains('{') && content.contains(format, Qt::CaseInsensitive);
        };
        if (is("rackpanel-rack") || (allowed != MayReplace::PresetToo && is("rackpanel-preset")))
            return Error{Text::tr("%1 is a rack or preset file. Choose another name.").arg(path)};
    }
    return {};
}

Result<> writeExport(const QString &path, const QByteArray &bytes, MayReplace allowed)
{
    const Result<> free = checkExportTarget(path, allowed);
    return free ? writeFile(path, bytes) : free;
}

QString slug(const QString &name, qsizetype most)
{
    // Not a regular expression, since those match nothing in text with an unpaired surrogate.
    const QList<uint> points = name.normalized(QString::NormalizationForm_C).toLower().toUcs4();
    std::u32string kept;
    for (const char32_t point : points.mid(0, most))
        kept +=
            QChar::isLetterOrNumber(point) || QChar::isMark(point) || point == '_' ? point : U' ';
    return QString::fromStdU32String(kept).simplified().replace(' ', '-');
}

QString unusedPath(const QString &folder, const QString &name, const QString &suffix)
{
    const QDir directory(folder);
    QSet<QString> taken;
    for (const QString &entry :
         directory.entryList(QDir::AllEntries | QDir::System, QDir::Unsorted))
        taken.insert(nameKey(entry));
    const QString base = safeFileName(name);
    QString candidate = base + suffix;
    for (int count = 2; taken.contains(nameKey(candidate)); ++count)
        candidate = base + '-' + num(count) + suffix;
    return directory.filePath(candidate);
}

Result<QString> moveInto(const QString &path, const QString &folder, const QString &name)
{
    // QFile::rename() never overwrites, so a name that another process takes first costs a retry.
    for (QFile file(path);;) {
        const QString target = unusedPath(folder, name);
        if (file.rename(target)) {
            const Result<> synced = syncFolderOf(target);
            return synced ? Result<QString>(target) : synced.error();
        }
        if (!QFileInfo::exists(target) || unusedPath(folder, name) == target)
            return Error{
                Text::tr("Cannot move %1 to %2: %3.").arg(path, folder, file.errorString())};
    }
}

Result<QString> writeNewFile(const QString &folder, const QString &name, const QByteArray &bytes)
{
    if (!makeFolder(folder))
        return Error{
            Text::tr("Cannot make the folder %1. Check that you may write there.").arg(folder)};
    const QString draft = draftIn(folder);
    if (const Result<> written = writeDraftOf(unusedPath(folder, name), draft, bytes, {}); !written)
        return written.error();
    Result<QString> path = moveInto(draft, folder, name);
    if (!path)
        QFile::remove(draft);
    return path;
}

QString defaultRackPath()
{
    return userConfigFolder() + "/rackpanel/rack.json";
}

QString dataFolder()
{
    return userDataFolder() + "/rackpanel";
}

void makeDataFolderFor(const QString &path)
{
    if (path.startsWith(dataFolder() + '/'))
        makeFolder(QFileInfo(path).path());
}

QString dataFileOf(const QString &rackPath, const QString &subfolder, const QString &suffix)
{
    const QByteArray hash =
        QCryptographicHash::hash(rackPath.toUtf8(), QCryptographicHash::Sha256).toHex().left(8);
    return dataFolder() + '/' + subfolder + '/' + QFileInfo(rackPath).completeBaseName().left(40)
           + '-' + hash + suffix;
}

} // namespace rackpanel
