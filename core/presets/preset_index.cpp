#include "core/presets/preset_index.h"

#include "core/base/text.h"
#include "core/storage/storage.h"

#include <QCollator>
#include <QDir>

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
    return a.preset && b.preset && a.preset->misspelling.isEmpty()
           && b.preset->misspelling.isEmpty() && contents(*a.preset) == contents(*b.preset);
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

} // namespace

PresetIndex::File PresetIndex::scanFile(const QString &path, const File *known)
{
    const QFileInfo info(path);
    const QDateTime modified = info.metadataChangeTime();
    if (known && !known->isRecent && known->modified == modified && known->size == info.size())
        return *known;
    const bool isRecent = qAbs(modified.msecsTo(QDateTime::currentDateTimeUtc())) < fileTimeGrainMs;
    const Result<QByteArray> bytes = readFile(path);
    const size_t digest = bytes ? qHash(*bytes) : qHash(bytes.error().text);
    Entry entry = known && known->digest == digest ? known->entry : parseEntry(path, bytes);
    if (known && entry.nameIsGuess && (!known->entry.nameIsGuess || known->entry.wasReadable)) {
        entry.name = known->entry.name;
        entry.place = known->entry.place;
        entry.wasReadable = true;
    }
    return {entry, modified, info.size(), digest, isRecent};
}

PresetIndex PresetIndex::rescanned() const
{
    PresetIndex next = *this;
    next.m_folder = QFileInfo::exists(m_folders.first()) ? m_folders.first() : m_folders.last();
    next.m_files = {};
    bool differs = !isScanned();
    for (const QString &each : m_folders) {
        const QDir folder(each);
        for (const QString &name : folder.entryList({"*.json"}, QDir::Files, QDir::Unsorted)) {
            const QString path = folder.filePath(name);
            const auto known = m_files.constFind(path);
            const File *old = known == m_files.cend() ? nullptr : &*known;
            const File &file = next.m_files[path] = scanFile(path, old);
            differs |= !old || old->digest != file.digest;
        }
    }
    if (differs || next.m_files.size() != m_files.size()) {
        ++next.m_revision;
        next.arrange();
    }
    return next;
}

void PresetIndex::arrange()
{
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
    QList<const Entry *> hidden;
    for (const Entry &entry : m_hidden) {
        if (sameName(entry.name, name))
            hidden << &entry;
    }
    return hidden.isEmpty() ? find(name) : theOnly(hidden);
}

Error PresetIndex::notFound(const QString &name) const
{
    if (!isScanned())
        return {Text::tr("The presets have not been read yet, since the disk is slow.")};
    QStringList names;
    for (const Entry &entry : m_entries)
        names << entry.name;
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

} // namespace rackpanel
