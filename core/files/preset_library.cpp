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
    } else if (bytes) {
        const Result<Json> json = parseJson(*bytes, entry.path);
        if (const Json *name = json ? json->find("name") : nullptr; name && !name->text.isEmpty())
            entry.name = name->text;
    }
    return entry;
}

} // namespace

QString PresetLibrary::deletedFolder() const
{
    return QFileInfo(m_folder).dir().filePath("deleted-presets");
}

void PresetLibrary::refresh()
{
    QHash<QString, const Entry *> known;
    for (const Entry &entry : std::as_const(m_entries))
        known[entry.path] = &entry;
    const QFileInfoList files =
        QDir(m_folder).entryInfoList({"*.json"}, QDir::Files, QDir::Unsorted);
    const auto current = [&known](const QFileInfo &file) {
        const Entry *entry = known.value(file.filePath());
        return entry && entry->modified == file.metadataChangeTime() && entry->size == file.size()
                   ? entry
                   : nullptr;
    };
    if (files.size() == m_entries.size() && std::ranges::all_of(files, current))
        return;

    QList<Entry> entries;
    for (const QFileInfo &file : files)
        entries << (current(file) ? *current(file) : readEntry(file));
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
        QStringList all{m_folder};
        for (const Entry &entry : std::as_const(m_entries))
            all << entry.path;
        return all;
    };
    connect(new FileWatch(paths, this), &FileWatch::changed, this, &PresetLibrary::refresh);
}

bool PresetLibrary::contains(const QString &name)
{
    refresh();
    return std::ranges::any_of(std::as_const(m_entries),
                               [&name](const Entry &entry) { return sameName(entry.name, name); });
}

Result<Preset> PresetLibrary::find(const QString &name)
{
    refresh();
    QList<const Entry *> found;
    QStringList names;
    for (const Entry &entry : std::as_const(m_entries)) {
        names << entry.name;
        // A file too broken to give its name may still have the file name that we made from it.
        if (sameName(entry.name, name)
            || (!entry.preset && sameName(QString(entry.name).replace('-', ' '), name)))
            found << &entry;
    }
    if (found.size() == 1)
        return found.first()->preset;
    if (found.size() > 1)
        return Error{tr("Both %1 and %2 hold a preset named \"%3\". Rename one of them.")
                         .arg(found[0]->path, found[1]->path, name)};
    if (names.isEmpty())
        return Error{tr("There is no preset \"%1\": %2 holds none.").arg(name, m_folder)};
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

Result<> PresetLibrary::checkName(const Preset &preset, const QString &ownPath)
{
    refresh();
    if (preset.name.trimmed().isEmpty())
        return Error{tr("A preset needs a name.")};
    for (const Entry &entry : std::as_const(m_entries)) {
        if (entry.path != ownPath && sameName(entry.name, preset.name))
            return Error{tr("There is a preset named \"%1\" already.").arg(entry.name)};
        if (entry.path == ownPath && !entry.preset)
            return entry.preset.error();
    }
    return {};
}

Result<QString> PresetLibrary::add(const Preset &preset)
{
    if (const Result<> named = checkName(preset, {}); !named)
        return named.error();
    if (!QDir().mkpath(m_folder))
        return Error{
            tr("Cannot make the folder %1. Check that you may write there.").arg(m_folder)};
    const QString path = unusedPath(m_folder, preset.name);
    if (const Result<> written = writeFile(path, toBytes(preset)); !written)
        return written.error();
    refresh();
    return path;
}

Result<QString> PresetLibrary::replace(const Preset &preset)
{
    if (const Result<> named = checkName(preset, preset.file); !named)
        return named.error();
    const auto old = std::ranges::find(std::as_const(m_entries), preset.file, &Entry::path);
    if (old == m_entries.cend())
        return add(preset);
    const bool renamed = !sameName(old->name, preset.name);
    if (Result<QString> kept = keepCopy(preset.file); !kept)
        return kept;
    if (const Result<> written = writeFile(preset.file, toBytes(preset)); !written)
        return written.error();
    // A preset is found by the name inside, so no harm is done if the file keeps its old one.
    QString path = unusedPath(m_folder, preset.name);
    if (!renamed || !QFile::rename(preset.file, path))
        path = preset.file;
    // Two writes can fall within one tick of the file system's clock.
    m_entries.removeIf([&preset](const Entry &entry) { return entry.path == preset.file; });
    refresh();
    return path;
}

Result<QString> PresetLibrary::keepCopy(const QString &path) const
{
    QDir().mkpath(deletedFolder());
    const QString copy = unusedPath(deletedFolder(), QFileInfo(path).completeBaseName());
    const Result<QByteArray> bytes = readFile(path);
    if (const Result<> written = bytes ? writeFile(copy, *bytes) : bytes.error(); !written)
        return written.error();
    return copy;
}

Result<QString> PresetLibrary::remove(const QString &path)
{
    Result<QString> kept = keepCopy(path);
    if (QFile file(path); kept && !file.remove())
        return Error{tr("Cannot delete %1: %2.").arg(path, file.errorString())};
    refresh();
    return kept;
}

} // namespace rackpanel
