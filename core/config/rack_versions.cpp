#include "core/config/rack_versions.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/storage/storage.h"

#include <QDir>

namespace rackpanel {
namespace {

/// Versions are numbered and not dated, since the clock may be set back.
constexpr int versionDigits = 9;

QDir versionFolder(const QString &rackPath)
{
    return {dataFileOf(rackPath, "versions", {})};
}

QFileInfoList versionFiles(const QString &rackPath)
{
    return versionFolder(rackPath).entryInfoList({"*.json"}, QDir::Files,
                                                 QDir::Name | QDir::Reversed);
}

} // namespace

QString RackVersion::toText() const
{
    return (devices == 1 ? Text::tr("%1, %2 device") : Text::tr("%1, %2 devices"))
        .arg(time.toString("yyyy-MM-dd HH:mm:ss"), num(devices));
}

QList<RackVersion> rackVersions(const QString &rackPath)
{
    QList<RackVersion> versions;
    for (const QFileInfo &file : versionFiles(rackPath)) {
        const Result<QByteArray> bytes = readFile(file.filePath());
        if (const Result<RackConfig> config =
                bytes ? parseRack(*bytes, file.filePath()) : bytes.error())
            versions.append({file.filePath(), file.lastModified(), config->devices().size()});
    }
    return versions;
}

Result<> keepRackVersion(const QString &rackPath, const QByteArray &bytes)
{
    const QFileInfoList files = versionFiles(rackPath);
    if (const Result<QByteArray> newest =
            files.isEmpty() ? Error{} : readFile(files.first().filePath());
        newest && *newest == bytes)
        return {};
    const qint64 number = files.isEmpty() ? 1 : files.first().baseName().toLongLong() + 1;
    // A sync would slow every command after an edit, and a power cut costs only this one version.
    if (Result<> written =
            writeUnsynced(versionFolder(rackPath).filePath(
                              num(number).rightJustified(versionDigits, '0') + ".json"),
                          bytes);
        !written)
        return written;
    for (const QFileInfo &old : files.mid(RackVersion::kept - 1))
        QFile::remove(old.filePath());
    return {};
}

Result<QString> restoreRackVersion(const QString &rackPath, const RackVersion &version)
{
    const Result<QByteArray> bytes = readFile(version.path);
    if (!bytes)
        return bytes.error();
    Result<QString> kept =
        QFileInfo(rackPath).size() > 0 ? keepCopyBeside(rackPath, "replaced") : QString();
    if (!kept)
        return kept;
    makeFolder(QFileInfo(rackPath).path());
    const Result<> written = writeFile(rackPath, *bytes);
    return written ? kept : written.error();
}

} // namespace rackpanel
