#include "core/config/room_versions.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/storage/storage.h"

#include <QDir>
#include <QJsonDocument>
#include <QJsonObject>

// NUMBER.room describes a version, and names files in "contents" by their digests, so that versions
// share what they have in common. NUMBER.json is a version that has only a rack file.
namespace rackpanel {
namespace {

/// Versions are numbered and not dated, since the clock may be set back.
constexpr int versionDigits = 9;
/// Finding what no version needs any more means reading them all.
constexpr int versionsPerPruning = 16;

QDir versionFolder(const QString &rackPath)
{
    return {dataFileOf(rackPath, "versions", {})};
}

QString contentPath(const QDir &folder, const QString &digest)
{
    return digest.isEmpty() ? QString() : folder.filePath("contents/" + digest + ".json");
}

QStringList versionNames(const QDir &folder)
{
    return folder.entryList({"*.room", "*.json"}, QDir::Files, QDir::Name | QDir::Reversed);
}

std::optional<RoomVersion> readVersion(const QDir &folder, const QString &name)
{
    const QString path = folder.filePath(name);
    if (name.endsWith(".json")) {
        const Result<RackConfig> rack = rackOf({.rackCopy = path}, path);
        if (!rack)
            return std::nullopt;
        return RoomVersion{QFileInfo(path).lastModified(), {}, {}, rack->devices().size(), path};
    }
    const QJsonObject json = readJsonFile(path).object();
    const RoomVersion version{QDateTime::fromMSecsSinceEpoch(json["time"].toInteger()),
                              json["text"].toString(),
                              json["by"].toString(),
                              json["devices"].toInt(),
                              contentPath(folder, json["rack"].toString()),
                              contentPath(folder, json["presets"].toString())};
    // A power cut may have left a file empty.
    return QFileInfo(version.rackCopy).size() > 0 ? std::optional(version) : std::nullopt;
}

/// A sync would slow every command after an edit, and a power cut costs only this one version.
Result<> keepContent(const QDir &folder, const FileImage &image)
{
    const QString path = contentPath(folder, image.digest());
    return image.isNull() || QFileInfo(path).size() > 0 ? Result<>()
                                                        : writeUnsynced(path, image.bytes());
}

FileImage listOf(const PresetImages &presets)
{
    QJsonObject list;
    for (const auto &[path, preset] : presets.asKeyValueRange())
        list[path] = QJsonObject{{"file", QString(preset.file.digest())},
                                 {"good", QString(preset.lastGood.digest())}};
    return FileImage(QJsonDocument(list).toJson(QJsonDocument::Compact));
}

void prune(const QDir &folder)
{
    const QDateTime oldest = QDateTime::currentDateTime().addDays(-RoomVersion::keptDays);
    QSet<QString> needed;
    qint64 size = 0;
    const auto need = [&](const QString &path) {
        const bool isNew = !path.isEmpty() && !needed.contains(path);
        needed << path;
        size += isNew ? QFileInfo(path).size() : 0;
        return isNew;
    };
    for (const QString &name : versionNames(folder)) {
        const std::optional<RoomVersion> version = readVersion(folder, name);
        if (!version || (size > 0 && (version->time < oldest || size > RoomVersion::keptBytes))) {
            QFile::remove(folder.filePath(name));
            continue;
        }
        need(folder.filePath(name));
        need(version->rackCopy);
        if (!need(version->presetList))
            continue;
        for (const QJsonValue preset : readJsonFile(version->presetList).object()) {
            need(contentPath(folder, preset["file"].toString()));
            need(contentPath(folder, preset["good"].toString()));
        }
    }
    for (const QFileInfo &content : QDir(folder.filePath("contents")).entryInfoList(QDir::Files)) {
        if (!needed.contains(content.filePath()))
            QFile::remove(content.filePath());
    }
}

} // namespace

QString RoomVersion::toText() const
{
    return (devices == 1 ? Text::tr("%1, %2 device") : Text::tr("%1, %2 devices"))
               .arg(time.toString("yyyy-MM-dd HH:mm:ss"), num(devices))
           + (text.isEmpty() ? QString() : ": " + text)
           + (by.isEmpty() ? QString() : " [" + by + ']');
}

QList<RoomVersion> roomVersions(const QString &rackPath, qsizetype most)
{
    const QDir folder = versionFolder(rackPath);
    QList<RoomVersion> versions;
    for (const QString &name : versionNames(folder)) {
        if (versions.size() == most)
            break;
        if (const std::optional<RoomVersion> version = readVersion(folder, name))
            versions << *version;
    }
    return versions;
}

std::optional<RoomVersion> lastGoodVersion(const QString &rackPath)
{
    const QList<RoomVersion> newest = roomVersions(rackPath, 1);
    return newest.isEmpty() ? std::nullopt : std::optional(newest.first());
}

PresetImages presetsOf(const RoomVersion &version)
{
    const QDir folder(QFileInfo(QFileInfo(version.presetList).path()).path());
    const auto imageOf = [&folder](const QJsonValue &digest) {
        const QString path = contentPath(folder, digest.toString());
        const Result<QByteArray> bytes = path.isEmpty() ? Error{} : readFile(path);
        const FileImage image = bytes ? FileImage(*bytes) : FileImage();
        return image.digest() == digest.toString() ? image : FileImage();
    };
    const QJsonObject list = readJsonFile(version.presetList).object();
    PresetImages presets;
    for (const QString &path : list.keys()) {
        const QJsonValue digests = list[path];
        const FileImage file = imageOf(digests["file"]);
        presets[path] = {file,
                         digests["good"] == digests["file"] ? file : imageOf(digests["good"])};
    }
    return presets;
}

QMap<QString, QByteArray> presetDigestsOf(const RoomVersion &version)
{
    const QJsonObject list = readJsonFile(version.presetList).object();
    QMap<QString, QByteArray> digests;
    for (const QString &path : list.keys())
        digests[path] = list[path]["file"].toString().toLatin1();
    return digests;
}

Result<RackConfig> rackOf(const RoomVersion &version, const QString &rackPath)
{
    const Result<QByteArray> bytes = readFile(version.rackCopy);
    return bytes ? parseRack(*bytes, rackPath) : bytes.error();
}

Result<> keepRoomVersion(const QString &rackPath, const RoomVersion &version,
                         const QByteArray &rack, const PresetImages &presets)
{
    const QDir folder = versionFolder(rackPath);
    const FileImage rackImage(rack);
    const FileImage list = listOf(presets);
    QList<FileImage> contents;
    for (const PresetImage &preset : presets)
        contents << preset.file << preset.lastGood;
    for (const FileImage &content : contents << list << rackImage) {
        if (Result<> kept = keepContent(folder, content); !kept)
            return kept;
    }
    const QJsonObject json{{"time", QDateTime::currentMSecsSinceEpoch()},
                           {"text", version.text},
                           {"by", version.by},
                           {"devices", version.devices},
                           {"rack", QString(rackImage.digest())},
                           {"presets", QString(list.digest())}};
    const qint64 number = versionNames(folder).value(0).section('.', 0, 0).toLongLong() + 1;
    Result<> written =
        writeUnsynced(folder.filePath(num(number).rightJustified(versionDigits, '0') + ".room"),
                      QJsonDocument(json).toJson(QJsonDocument::Compact));
    if (written && number % versionsPerPruning == 0)
        prune(folder);
    return written;
}

} // namespace rackpanel
