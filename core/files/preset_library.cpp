#include "core/files/preset_library.h"

#include "core/files/file_watch.h"
#include "core/files/storage.h"
#include "core/text.h"

#include <QCollator>
#include <QDir>
#include <QHash>

namespace rackpanel {
namespace {

PresetLibrary::Entry readEntry(const QFileInfo &file)
{
    PresetLibrary::Entry entry{.path = file.filePath(),
                               .name = file.completeBaseName(),
                               .modified = file.metadataChangeTime(),
                               .size = file.size()};
    const Result<QByteArray> bytes = readFile(entry.path);
    entry.preset = bytes ? parsePreset(*bytes, entry.path) : bytes.error();
    if (entry.preset) {
        entry.name = entry.preset->name;
        return entry;
    }
    const Result<Json> json = bytes ? parseJson(*bytes, entry.path) : bytes.error();
    const Json *name = json ? json->find("name") : nullptr;
    entry.nameIsGuess = !name || name->text.isEmpty();
    if (!entry.nameIsGuess)
        entry.name = name->text;
    return entry;
}

} // namespace

QString PresetLibrary::folder() const
{
    return QFileInfo::exists(m_folders.first()) ? m_folders.first() : m_folders.last();
}

QString PresetLibrary::deletedFolder() const
{
    return QFileInfo(folder()).dir().filePath("deleted-presets");
}

void PresetLibrary::refresh()
{
    QHash<QString, const Entry *> known;
    for (const Entry &entry : std::as_const(m_files))
        known[entry.path] = &entry;
    QFileInfoList files;
    for (const QString &each : std::as_const(m_folders))
        files += QDir(each).entryInfoList({"*.json"}, QDir::Files, QDir::Unsorted);
    const auto current = [&known](const QFileInfo &file) {
        const Entry *entry = known.value(file.filePath());
        return entry && entry->modified == file.metadataChangeTime() && entry->size == file.size()
                   ? entry
                   : nullptr;
    };
    if (files.size() == m_files.size() && std::ranges::all_of(files, current))
        return;

    QList<Entry> entries;
    for (const QFileInfo &file : files)
        entries << (current(file) ? *current(file) : readEntry(file));
    m_files = entries;
    QHash<QString, QString> homes;
    entries.removeIf([&homes](const Entry &entry) {
        const QString own = QFileInfo(entry.path).path();
        QString &home = homes[nameKey(entry.name)];
        if (home.isEmpty())
            home = own;
        return home != own;
    });
    // The C locale's collator knows neither case nor numbers.
    QCollator collator(QLocale().language() == QLocale::C ? QLocale(QLocale::English) : QLocale());
    collator.setNumericMode(true);
    std::ranges::sort(entries, [&collator](const Entry &a, const Entry &b) {
        const int order = collator.compare(a.name, b.name);
        return order != 0 ? order < 0 : a.path < b.path;
    });
    m_entries = std::move(entries);
    emit changed();
}

void PresetLibrary::watch()
{
    refresh();
    const auto paths = [this] {
        QStringList all;
        for (const Entry &entry : std::as_const(m_files))
            all << entry.path;
        return all;
    };
    connect(new FileWatch(m_folders, this, paths), &FileWatch::changed, this,
            &PresetLibrary::refresh);
}

QList<const PresetLibrary::Entry *> PresetLibrary::entriesNamed(const QString &name) const
{
    QList<const Entry *> named;
    QList<const Entry *> guessed;
    const QString key = nameKey(name);
    const QString fileName = slug(name, name.size());
    for (const Entry &entry : m_entries) {
        // A file too broken to give its name may still have the file name that we made from it.
        if (nameKey(entry.name) == key || (entry.nameIsGuess && entry.name == fileName))
            (entry.nameIsGuess ? guessed : named) << &entry;
    }
    return named.isEmpty() ? guessed.mid(0, 1) : named;
}

bool PresetLibrary::contains(const QString &name)
{
    refresh();
    return !entriesNamed(name).isEmpty();
}

Result<Preset> PresetLibrary::find(const QString &name)
{
    refresh();
    const QList<const Entry *> found = entriesNamed(name);
    // Afresh, since an edit can leave both the file's size and its coarse time as they were.
    if (found.size() == 1)
        return readEntry(QFileInfo(found.first()->path)).preset;
    if (found.size() > 1)
        return Error{tr("Both %1 and %2 hold a preset named \"%3\". Rename one of them.")
                         .arg(found[0]->path, found[1]->path, name)};
    QStringList names;
    for (const Entry &entry : std::as_const(m_entries))
        names << entry.name;
    if (names.isEmpty())
        return Error{tr("There is no preset \"%1\": %2 holds none.").arg(name, folder())};
    constexpr qsizetype mostListed = 30;
    if (const QString meant = likelyMeant(name, names);
        names.size() > mostListed && !meant.isEmpty())
        names = QStringList{meant, "..."};
    else if (names.size() > mostListed)
        names = names.first(mostListed) << "...";
    return Error{tr("There is no preset \"%1\". Choose from: %2.").arg(name, names.join(", "))};
}

QString PresetLibrary::unusedName(const QString &name)
{
    QString candidate = name;
    for (int count = 2; contains(candidate); ++count)
        candidate = name + ' ' + num(count);
    return candidate;
}

Result<QByteArray> PresetLibrary::checked(const Preset &preset, const QString &ownPath)
{
    refresh();
    if (preset.name.trimmed().isEmpty())
        return Error{tr("A preset needs a name.")};
    for (const Entry *entry : entriesNamed(preset.name)) {
        if (entry->path != ownPath)
            return Error{tr("There is a preset named \"%1\" already.").arg(entry->name)};
    }
    const auto own = std::ranges::find(std::as_const(m_entries), ownPath, &Entry::path);
    if (own != m_entries.cend() && !own->preset)
        return own->preset.error();
    const QByteArray bytes = toBytes(preset);
    if (const Result<Preset> readBack = parsePreset(bytes, preset.name); !readBack)
        return readBack.error();
    return bytes;
}

Result<QString> PresetLibrary::add(const Preset &preset)
{
    const Result<QByteArray> bytes = checked(preset, {});
    Result<QString> path = bytes ? writeNewFile(folder(), preset.name, *bytes) : bytes.error();
    refresh();
    return path;
}

Result<QString> PresetLibrary::replace(const Preset &preset)
{
    const Result<QByteArray> bytes = checked(preset, preset.file);
    if (!bytes)
        return bytes.error();
    const auto old = std::ranges::find(std::as_const(m_entries), preset.file, &Entry::path);
    if (old == m_entries.cend())
        return add(preset);
    // A nightly save of the same state must not pile up copies.
    if (const Result<QByteArray> stored = readFile(preset.file); stored && *stored == *bytes)
        return preset.file;
    const bool renamed = !sameName(old->name, preset.name);
    // `preset` may be one of the entries.
    const QString file = preset.file;
    Result<QString> kept = keepCopy(file);
    if (!kept)
        return kept;
    if (const Result<> written = writeFile(file, *bytes); !written) {
        QFile::remove(*kept);
        return written.error();
    }
    // A preset is found by the name inside, so no harm is done if the file keeps its old one.
    const Result<QString> moved =
        renamed ? moveInto(file, QFileInfo(file).path(), preset.name) : file;
    // Two writes can fall within one tick of the file system's clock.
    m_files.removeIf([&file](const Entry &entry) { return entry.path == file; });
    refresh();
    return moved ? *moved : file;
}

Result<QString> PresetLibrary::keepCopy(const QString &path) const
{
    const Result<QByteArray> bytes = readFile(path);
    return bytes ? writeNewFile(deletedFolder(), QFileInfo(path).completeBaseName(), *bytes)
                 : bytes.error();
}

Result<> PresetLibrary::exportTo(const QString &path, const QByteArray &bytes) const
{
    const bool isOurs = std::ranges::any_of(m_folders, [&path](const QString &each) {
        return QFileInfo(path).canonicalPath() == QFileInfo(each).canonicalFilePath();
    });
    return writeExport(path, bytes, isOurs ? MayReplace::OtherFiles : MayReplace::PresetToo);
}

Result<QString> PresetLibrary::remove(const QString &path)
{
    // Moving also works on a full disk and for a file that we cannot read, but breaks a symlink.
    const QFileInfo old(path);
    const bool isLink = old.isSymLink();
    makeFolder(deletedFolder());
    Result<QString> kept =
        isLink ? keepCopy(path) : moveInto(path, deletedFolder(), old.completeBaseName());
    if (QFile link(path); kept && isLink && !link.remove())
        return Error{tr("Cannot delete %1: %2.").arg(path, link.errorString())};
    refresh();
    return kept;
}

} // namespace rackpanel
