#include "core/room/backup.h"

#include "core/base/encoding.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/link/ports.h"
#include "core/migration/migration.h"
#include "core/storage/storage.h"

#include <QFileInfo>
#include <QJsonDocument>
#include <QRegularExpression>

namespace rackpanel {
namespace {

constexpr QLatin1String backupFormat("rackpanel-backup");

/// Whether it names a file inside a folder on every system, and one that `presets` lack there.
bool isFreeName(const QString &name, const QMap<QString, QString> &presets)
{
    static const QRegularExpression plain(
        R"(\A(?!(con|prn|aux|nul|com\d|lpt\d)\.|\.)[^\x00-\x1f\x22/\\:*?<>|]{1,200}\.json\z)",
        QRegularExpression::CaseInsensitiveOption);
    return plain.match(name).hasMatch() && !presets.keys().contains(name, Qt::CaseInsensitive);
}

/// A file with a mistake is kept as it was typed. One in an old code page is brought up to date.
Result<QString> textOfFile(const QByteArray &bytes, const QString &file)
{
    if (Result<QString> text = decodeText(bytes, file))
        return text;
    const Result<Json> json = parseAsCurrent(bytes, file);
    return json ? decodeText(toBytes(*json), file) : json.error();
}

Result<> takePreset(const PresetIndex::Entry &entry, Backup &backup)
{
    const QByteArray bytes = entry.image.file.bytes();
    const Result<QString> text =
        entry.image.file.isNull() ? entry.preset.error() : textOfFile(bytes, entry.path);
    if (!text)
        return text.error();
    const QString own = QFileInfo(entry.path).fileName();
    QString name = own;
    for (int count = 1; !isFreeName(name, backup.presets); ++count)
        name = QString("%1-%2.json").arg(slug(entry.name, 60), num(count));
    backup.presets[name] = *text;
    // A preset without a name goes by its file's.
    if (Result<Json> root = name == own ? Error{} : parseJson(text->toUtf8(), own);
        root && entry.preset && !root->find("name")) {
        root->set("name", Json::string(entry.name));
        backup.presets[name] = toBytes(*root);
    }
    return {};
}

void takePresets(const PresetIndex &presets, Backup &backup)
{
    const QList<PresetIndex::Entry> entries = presets.files();
    // Of a preset beside a symlink and one beside the rack file, the schedule uses the latter.
    const auto isBesideRack = [&presets](const PresetIndex::Entry &entry) {
        return QFileInfo(entry.path).path() == presets.folders().last();
    };
    QSet<QString> names;
    for (const PresetIndex::Entry &entry : entries)
        names << (isBesideRack(entry) ? nameKey(entry.name) : QString());
    for (const PresetIndex::Entry &entry : entries) {
        const Result<> taken = isBesideRack(entry) || !names.contains(nameKey(entry.name))
                                   ? takePreset(entry, backup)
                                   : Error{Text::tr("The rack has another of that name.")};
        if (!taken)
            backup.flaws << Text::tr("%1 is left out. %2").arg(entry.path, taken.error().text);
        else if (!entry.isGood())
            backup.flaws << Text::tr("%1 has a mistake, and is kept as it is.").arg(entry.path);
    }
    for (const ScheduleEntry &entry : backup.rack.schedule) {
        if (!presets.contains(entry.recall))
            backup.flaws << Text::tr("The schedule's preset \"%1\" is missing.").arg(entry.recall);
    }
    backup.flaws.removeDuplicates();
}

/// The rack file has no place for a password, but people type one in all the same.
Result<> checkHasNoPassword(const RackConfig &rack)
{
    static const QRegularExpression secret(R"(\x22pass(word|wd)?\x22\s*:|://[^\x22/]*:[^\x22/]*@)",
                                           QRegularExpression::CaseInsensitiveOption);
    if (!QString(toBytes(rack)).contains(secret))
        return {};
    return Error{Text::tr("A backup holds no password, and the rack file has one. Take it out, and "
                          "give MQTT a \"password_file\".")};
}

QByteArray bytesOf(const Backup &backup)
{
    Json root = Json::object();
    root.append("format", Json::string(backupFormat));
    root.append("version", Json::number(Backup::currentVersion));
    root.append("made", Json::string(backup.made.toUTC().toString(Qt::ISODate)));
    root.append("rack", Json::string(backup.rack.source));
    root.append("cards", Json::string(QJsonDocument(backup.cards.toJson()).toJson()));
    root.append("keys", Json::string(toBytes(backup.keys)));
    Json presets = Json::object();
    for (const auto &[name, text] : backup.presets.asKeyValueRange())
        presets.append(name, Json::string(text));
    root.append("presets", std::move(presets));
    return toBytes(root);
}

} // namespace

QStringList Backup::contents() const
{
    const auto count = [](const QString &what, qsizetype many) { return what + ": " + num(many); };
    return {Text::tr("%1, as of %2")
                .arg(rack.name.isEmpty() ? Text::tr("A room") : rack.name,
                     made.toLocalTime().toString("yyyy-MM-dd HH:mm")),
            QStringList{count(Text::tr("Devices"), rack.devices().size()),
                        count(Text::tr("presets"), presets.size()),
                        count(Text::tr("schedule entries"), rack.schedule.size()),
                        count(Text::tr("web keys"), keys.size())}
                .join(", ")};
}

QStringList Backup::cautions() const
{
    QStringList lines = flaws;
    if (!rack.mqtt.login.passwordFile.isEmpty())
        lines << Text::tr("The MQTT password is in no backup. On another computer, type it again.");
    if (!rack.mqtt.login.caFile.isEmpty())
        lines << Text::tr("MQTT's CA file is in no backup: %1").arg(rack.mqtt.login.caFile);
    for (const LinkConfig &link : rack.links) {
        for (const DeviceConfig &card : link.devices) {
            if (!card.model->isSwitcher() && portKind(link.port) != PortKind::Simulated
                && cards.cards[card.id].toObject().isEmpty())
                lines << Text::tr("The settings of %1 are not in the backup, since they are not "
                                  "known. Read the card once.")
                             .arg(card.title());
        }
    }
    return lines;
}

Result<Backup> parseBackup(const QByteArray &bytes, const QString &file)
{
    const Result<Json> root = parseJson(bytes, file);
    if (!root)
        return Error{Text::tr("That is not a whole backup. %1").arg(root.error().text)};
    JsonReader reader(file);
    const QStringList members{"format", "version", "made", "rack", "cards", "keys", "presets"};
    if (reader.checkHeader(*root, backupFormat, Backup::currentVersion))
        reader.checkObject(*root, members);
    const auto text = [&](const QString &key) { return reader.text(reader.required(*root, key)); };
    const Result<RackConfig> rack = parseRack(text("rack").toUtf8(), file + ", rack");
    const Result<QList<WebKey>> keys = parseKeys(text("keys").toUtf8(), file + ", keys");
    const QJsonDocument cards = QJsonDocument::fromJson(text("cards").toUtf8());
    if (!cards.isObject())
        reader.fail(*root, Text::tr("the cards' settings cannot be read."));
    Backup backup{.made = QDateTime::fromString(text("made"), Qt::ISODate),
                  .cards = CardRecord::fromJson(cards.object())};
    if (!backup.made.isValid())
        reader.fail(*root, Text::tr("its date cannot be read."));
    const Json &presets = reader.required(*root, "presets");
    reader.isObject(presets);
    for (const Json &preset : presets.children) {
        if (!isFreeName(preset.key, backup.presets))
            reader.fail(preset, Text::tr("\"%1\" cannot be a preset's file.").arg(preset.key));
        backup.presets[preset.key] = reader.text(preset);
    }
    if (const std::optional<Error> error = reader.error(); error || !rack || !keys)
        return error.value_or(rack ? keys.error() : rack.error());
    backup.rack = *rack;
    backup.keys = *keys;
    return backup;
}

Result<Backup> backupOf(const Room &room)
{
    if (const Result<> reached = room.presets.checkReach(); !reached && room.trouble.isEmpty())
        return reached.error();
    const Result<QString> rack =
        room.trouble.isEmpty() ? textOfFile(room.rack.source, room.path.file) : Error{room.trouble};
    const Result<QList<WebKey>> keys = rack ? KeyRing(room.path.file).read() : rack.error();
    if (!keys)
        return keys.error();
    Backup backup{.made = QDateTime::currentDateTime(),
                  .rack = room.rack,
                  .cards = CardRecord::read(room.path.file),
                  .keys = *keys};
    backup.rack.source = room.rack.source.isEmpty() ? toBytes(room.rack) : rack->toUtf8();
    takePresets(room.presets, backup);
    return backup;
}

Result<QStringList> writeBackup(const Room &room, const QString &path)
{
    const Result<> isClean = checkHasNoPassword(room.rack);
    const Result<Backup> backup = isClean ? backupOf(room) : isClean.error();
    if (!backup)
        return backup.error();
    const QByteArray bytes = bytesOf(*backup);
    if (bytes.size() > maxFileSize)
        return Error{Text::tr("Nothing was written, since a backup may have at most 8 MiB.")};
    if (room.presets.folders().contains(withoutLinks(QFileInfo(path).absolutePath())))
        return Error{Text::tr("A backup does not belong among the presets.")};
    // An earlier backup has a rack inside it, and is the one such file that may be replaced.
    const Result<QByteArray> old = readFile(path);
    Result<> written = old && parseBackup(*old, path) ? Result<>() : checkExportTarget(path);
    written = written ? writeFile(path, bytes, Readers::Owner) : written;
    return written ? Result<QStringList>(backup->cautions()) : written.error();
}

} // namespace rackpanel
