#include "core/presets/preset_index.h"

#include "core/base/text.h"
#include "core/platform/file_system.h"
#include "core/storage/journal.h"
#include "core/storage/storage.h"

#include <QCollator>
#include <QDir>

#include <atomic>
#include <limits>

namespace rackpanel {
namespace {

using Entry = PresetIndex::Entry;

/// FAT keeps times to two seconds.
constexpr qint64 fileTimeGrainMs = 2500;

/// Keeps only the line numbers, which errors name.
void dropOrigins(Preset &preset)
{
    const auto drop = [](Json &origin) {
        origin = {.type = Json::Type::Object, .line = origin.line};
    };
    drop(preset.origin);
    for (PresetPart &part : preset.parts)
        drop(part.origin);
    for (PresetStep &step : preset.steps) {
        drop(step.origin);
        for (PresetPart &part : step.parts)
            drop(part.origin);
    }
}

Entry parseEntry(const QString &path, const Result<QByteArray> &bytes)
{
    Entry entry{.path = path,
                .name = QFileInfo(path).completeBaseName(),
                .preset = bytes ? parsePreset(*bytes, path) : bytes.error()};
    entry.image.file = bytes ? FileImage(*bytes) : FileImage();
    if (entry.isGood())
        entry.image.lastGood = entry.image.file;
    if (entry.preset) {
        entry.name = entry.preset->name;
        entry.place = entry.preset->place;
        dropOrigins(*entry.preset);
        return entry;
    }
    const Result<Json> json = bytes ? parseJson(*bytes, path) : bytes.error();
    const Json *name = json ? json->find("name") : nullptr;
    entry.nameIsGuess = !name || name->text.isEmpty();
    if (!entry.nameIsGuess)
        entry.name = name->text;
    if (json)
        entry.place = readPlace(*json);
    return entry;
}

bool areTwins(const Entry &a, const Entry &b)
{
    // Their places may differ, or a name would be ambiguous while its files are being arranged.
    const auto contents = [](Preset preset) {
        preset.place = {};
        return toBytes(preset);
    };
    return a.isGood() && b.isGood() && contents(*a.preset) == contents(*b.preset);
}

void sortEntries(QList<Entry> &entries)
{
    // The C locale's collator knows neither case nor numbers.
    QCollator collator(QLocale().language() == QLocale::C ? QLocale(QLocale::English) : QLocale());
    collator.setNumericMode(true);
    const auto orderOf = [](const PresetPlace &place) {
        return place.order.value_or(std::numeric_limits<double>::infinity());
    };
    std::ranges::sort(entries, [&](const Entry &a, const Entry &b) {
        return std::tuple(orderOf(a.place), collator.compare(a.name, b.name), a.path)
               < std::tuple(orderOf(b.place), 0, b.path);
    });

    QHash<QString, double> groupOrders;
    QHash<QString, QString> spellings;
    for (Entry &entry : entries) {
        const QString key = nameKey(entry.place.group);
        if (!spellings.contains(key)) {
            spellings[key] = entry.place.group;
            groupOrders[entry.place.group] = orderOf(entry.place);
        }
        entry.place.group = spellings[key];
    }
    std::ranges::stable_sort(entries, [&](const Entry &a, const Entry &b) {
        const QString &left = a.place.group;
        const QString &right = b.place.group;
        return left != right
               && std::tuple(groupOrders.value(left), left.isEmpty(), collator.compare(left, right),
                             left)
                      < std::tuple(groupOrders.value(right), right.isEmpty(), 0, right);
    });
}

Result<Preset> theOnly(const QList<const Entry *> &found)
{
    if (found.size() == 1)
        return found.first()->preset;
    return Error{Text::tr("Both %1 and %2 hold a preset named \"%3\", and they differ. Rename or "
                          "delete one; rackctl also takes its file's name.")
                     .arg(found[0]->path, found[1]->path, found[0]->name)};
}

bool holds(const Entry &entry, const Result<QByteArray> &bytes)
{
    return bytes ? entry.image.file.digest() == FileImage::digestOf(*bytes)
                 : entry.preset.error().text == bytes.error().text;
}

/// Carries over what a file that is no longer good had before.
void inheritFromEarlier(Entry &entry, const Entry &earlier)
{
    if (entry.nameIsGuess && (!earlier.nameIsGuess || earlier.wasReadable)) {
        entry.name = earlier.name;
        entry.place = earlier.place;
        entry.wasReadable = true;
    }
    entry.lastGood = earlier.isGood() ? *earlier.preset : earlier.lastGood;
    entry.image.lastGood = earlier.image.lastGood;
}

} // namespace

Result<Preset> PresetIndex::Entry::whole() const
{
    return preset ? parsePreset(image.file.bytes(), path) : preset;
}

PresetIndex::PresetIndex(QStringList folders, QString rackFile)
    : m_folders(std::move(folders)), m_rackFile(std::move(rackFile))
{
}

void PresetIndex::remember(const PresetImages &presets)
{
    for (const auto &[path, preset] : presets.asKeyValueRange()) {
        if (!preset.lastGood.isNull())
            m_files[path] = {parseEntry(path, preset.lastGood.bytes())};
    }
}

PresetImages PresetIndex::images() const
{
    PresetImages images;
    for (const File &file : m_files)
        images[file.entry.path] = file.entry.image;
    return images;
}

QList<Entry> PresetIndex::files() const
{
    QList<Entry> all;
    for (const File &file : m_files)
        all << file.entry;
    std::ranges::sort(all, {}, &Entry::path);
    return all;
}

QString PresetIndex::deletedFolder() const
{
    return QFileInfo(folder()).dir().filePath("deleted-presets");
}

QString PresetIndex::unusedName(const QString &name) const
{
    QString candidate = name;
    for (int count = 2; contains(candidate); ++count)
        candidate = name + ' ' + num(count);
    return candidate;
}

bool PresetIndex::isOutOfReach(const QString &folder) const
{
    const QFileInfo info(folder);
    if (info.exists() || info.isSymLink())
        return !info.isReadable();
    const auto isInIt = [&folder](const File &file) { return file.isIn(folder); };
    return !m_rackFile.isEmpty() && !QFileInfo::exists(m_rackFile)
           && std::ranges::any_of(m_files, isInIt);
}

Result<> PresetIndex::checkReach() const
{
    return isFromMemory() ? Error{Text::tr("%1 cannot be reached.").arg(m_lostFolder)} : Result<>();
}

PresetIndex::File PresetIndex::scanFile(const QString &path, const File *known,
                                        const Journal &pending)
{
    const QFileInfo info(path);
    const QDateTime modified = info.metadataChangeTime();
    const bool isPending = pending.stepFor(path);
    if (known && !known->isRecent && !isPending && known->modified == modified
        && known->size == info.size())
        return *known;
    const bool isRecent =
        isPending || qAbs(modified.msecsTo(QDateTime::currentDateTimeUtc())) < fileTimeGrainMs;
    const Result<QByteArray> bytes = pending.read(path);
    if (known && holds(known->entry, bytes))
        return {known->entry, modified, info.size(), isRecent};
    Entry entry = parseEntry(path, bytes);
    entry.isLinked = info.isSymLink();
    if (known && !entry.isGood())
        inheritFromEarlier(entry, known->entry);
    return {entry, modified, info.size(), isRecent};
}

PresetIndex PresetIndex::rescanned() const
{
    // An edit that begins or ends during a scan shows in the stamps of these folders.
    const auto stamps = [this] {
        QList<FileStamp> all{stampOf(QFileInfo(m_rackFile).path())};
        for (const QString &folder : m_folders)
            all << stampOf(folder);
        return all;
    };
    constexpr int mostScans = 5;
    PresetIndex next = *this;
    for (int scans = 0; scans < mostScans; ++scans) {
        const QList<FileStamp> before = stamps();
        next = next.scannedOnce();
        if (stamps() == before)
            break;
    }
    return next;
}

PresetIndex PresetIndex::with(const QMap<QString, FileImage> &files) const
{
    PresetIndex next = *this;
    for (const auto &[path, image] : files.asKeyValueRange()) {
        if (image.isNull())
            next.m_files.remove(path);
        else
            next.m_files[path] = {parseEntry(path, image.bytes())};
    }
    if (!files.isEmpty())
        next.arrange();
    return next;
}

PresetIndex PresetIndex::scannedOnce() const
{
    const Journal pending = Journal::pendingFor(m_rackFile);
    PresetIndex next = *this;
    next.m_folder = QFileInfo::exists(m_folders.first()) ? m_folders.first() : m_folders.last();
    next.m_files = {};
    next.m_lostFolder.clear();
    bool differs = !isScanned();
    for (const QString &each : m_folders) {
        if (isOutOfReach(each)) {
            next.m_lostFolder = each;
            for (const File &file : m_files) {
                if (file.isIn(each))
                    next.m_files[file.entry.path] = file;
            }
        }
        const QDir folder(each);
        QStringList names = folder.entryList({"*.json"}, QDir::Files, QDir::Unsorted);
        for (const Journal::Step &step : pending.steps()) {
            if (const QFileInfo file(step.path); file.path() == each && step.before.isEmpty())
                names << file.fileName();
        }
        for (const QString &name : std::as_const(names)) {
            const QString path = folder.filePath(name);
            if (pending.stepFor(path) && !pending.exists(path))
                continue;
            const auto known = m_files.constFind(path);
            const File *old = known == m_files.cend() ? nullptr : &*known;
            const File &file = next.m_files[path] = scanFile(path, old, pending);
            differs |= !old || old->entry.image.file != file.entry.image.file;
        }
    }
    if (differs || next.m_files.size() != m_files.size() || next.m_lostFolder != m_lostFolder)
        next.arrange();
    return next;
}

void PresetIndex::arrange()
{
    static std::atomic<quint64> lastRevision = 0;
    m_revision = ++lastRevision;

    // Of identical files, the one with the shortest name is most likely the original.
    QList<std::tuple<bool, qsizetype, QString>> order;
    for (const QString &path : m_files.keys())
        order.emplaceBack(QFileInfo(path).path() != m_folders.first(), path.size(), path);
    std::ranges::sort(order);

    m_entries = m_hidden = {};
    QHash<QString, bool> isInSecond;
    QMultiHash<std::pair<bool, QString>, qsizetype> namesakes;
    for (const auto &[second, length, path] : std::as_const(order)) {
        const Entry entry = m_files.value(path).entry;
        const QString key = nameKey(entry.name);
        isInSecond.insert(key, isInSecond.value(key, second));
        QList<Entry> &list = isInSecond[key] == second ? m_entries : m_hidden;
        const QList<qsizetype> places = namesakes.values({second, key});
        const auto twin = std::ranges::find_if(
            places, [&](qsizetype place) { return areTwins(list[place], entry); });
        if (twin != places.end()) {
            list[*twin].duplicates << path;
            list[*twin].isLinked |= entry.isLinked;
        } else {
            namesakes.insert({second, key}, list.size());
            list << entry;
        }
    }

    sortEntries(m_entries);
    m_places = {};
    for (qsizetype place = 0; place < m_entries.size(); ++place) {
        if (!m_entries[place].nameIsGuess)
            m_places[nameKey(m_entries[place].name)] << place;
    }
}

QStringList PresetIndex::groups() const
{
    QStringList names;
    for (const Entry &entry : m_entries) {
        if (!entry.place.group.isEmpty() && !names.endsWith(entry.place.group))
            names << entry.place.group;
    }
    return names;
}

QList<const Entry *> PresetIndex::entriesNamed(const QString &name) const
{
    QList<const Entry *> named;
    for (const qsizetype place : m_places.value(nameKey(name)))
        named << &m_entries[place];
    if (!named.isEmpty())
        return named;
    // A file too broken to give its name may still have the file name that we made from it.
    const QString fileName = slug(name, name.size());
    for (const Entry &entry : m_entries) {
        if (entry.nameIsGuess && (sameName(entry.name, name) || entry.name == fileName))
            return {&entry};
    }
    return {};
}

const Entry *PresetIndex::entryAt(const QString &path) const
{
    if (const auto listed = std::ranges::find(m_entries, path, &Entry::path);
        listed != m_entries.end())
        return &*listed;
    const auto file = m_files.constFind(path);
    return file == m_files.cend() ? nullptr : &file->entry;
}

Result<Preset> PresetIndex::find(const QString &name) const
{
    if (const QList<const Entry *> found = entriesNamed(name); !found.isEmpty())
        return theOnly(found);
    return notFound(name);
}

Result<Preset> PresetIndex::findByNameOrFile(const QString &name) const
{
    for (const QString &folder : contains(name) ? QStringList() : m_folders) {
        // Accepts "FILE", "presets/FILE" or an absolute path.
        const QString relative = name.startsWith("presets/") ? name.section('/', 1) : name;
        if (const Entry *file = entryAt(QDir(folder).filePath(relative)))
            return file->preset;
    }
    return find(name);
}

Result<Preset> PresetIndex::findForRack(const QString &name) const
{
    QList<const Entry *> found;
    for (const Entry &entry : m_hidden) {
        if (sameName(entry.name, name))
            found << &entry;
    }
    if (found.isEmpty())
        found = entriesNamed(name);
    if (found.size() == 1 && found.first()->lastGood)
        return *found.first()->lastGood;
    return found.isEmpty() ? notFound(name) : theOnly(found);
}

Error PresetIndex::notFound(const QString &name) const
{
    if (!isScanned())
        return {Text::tr("The presets have not been read yet, since the disk is slow.")};
    if (const Result<> reached = checkReach(); !reached)
        return {Text::tr("The preset \"%1\" is not known. %2").arg(name, reached.error().text)};
    QStringList names = textsOf(m_entries, &Entry::name);
    if (names.isEmpty())
        return {Text::tr("There is no preset \"%1\": %2 holds none.").arg(name, folder())};
    constexpr qsizetype mostListed = 30;
    if (const QString meant = likelyMeant(name, names);
        names.size() > mostListed && !meant.isEmpty())
        names = QStringList{meant, "..."};
    else if (names.size() > mostListed)
        names = names.first(mostListed) << "...";
    return {Text::tr("There is no preset \"%1\". Choose from: %2.").arg(name, names.join(", "))};
}

Result<> exportPresetTo(const QString &path, const QByteArray &bytes, const PresetIndex &presets)
{
    const auto isSameFile = [](const QString &one, const QString &other) {
        return QFileInfo::exists(one) && canonicalPath(one) == canonicalPath(other);
    };
    const auto holdsIt = [&](const QString &folder) {
        return isSameFile(folder, QFileInfo(path).path())
               || isSameFile(folder, QFileInfo(path).canonicalPath());
    };
    const auto leadsToIt = [&](const Entry &entry) { return isSameFile(entry.path, path); };
    const bool isOurs = std::ranges::any_of(presets.folders(), holdsIt)
                        || std::ranges::any_of(presets.rescanned().entries(), leadsToIt);
    return writeExport(path, bytes, isOurs ? MayReplace::OtherFiles : MayReplace::PresetToo);
}

} // namespace rackpanel
