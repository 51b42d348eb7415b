#include "core/presets/preset_library.h"

#include "core/base/text.h"
#include "core/migration/migration.h"
#include "core/platform/file_system.h"
#include "core/storage/file_watch.h"
#include "core/storage/storage.h"

#include <QDir>

namespace rackpanel {

namespace {

struct Rewrite
{
    QString path;
    QByteArray before;
    QByteArray after;
};

/// Empty if the file has that place already, or has just become unreadable.
std::optional<Rewrite> withPlace(const QString &path, const PresetPlace &place)
{
    const Result<QByteArray> bytes = readFile(path);
    Result<Json> root = bytes ? parseAsCurrent(*bytes, path) : bytes.error();
    if (!root || root->type != Json::Type::Object || readPlace(*root) == place)
        return std::nullopt;
    writePlace(*root, place);
    return Rewrite{path, *bytes, toBytes(*root)};
}

Result<> store(const QList<Rewrite> &rewrites)
{
    for (const Rewrite &each : rewrites) {
        if (!QFileInfo(each.path).isWritable())
            return Error{
                Text::tr("The order stays as it was, since %1 is read-only.").arg(each.path)};
    }
    for (const Rewrite &each : rewrites) {
        const Result<bool> written = replaceIfUnchanged(each.path, each.before, each.after);
        if (!written)
            return written.error();
        if (!*written)
            return Error{Text::tr("%1 was changed meanwhile. Try again.").arg(each.path)};
    }
    return {};
}

bool isSameFile(const QString &one, const QString &other)
{
    return QFileInfo::exists(one) && canonicalPath(one) == canonicalPath(other);
}

/// A link cannot be read once the file that it leads to has gone.
QStringList linksFirst(QStringList paths)
{
    std::stable_partition(paths.begin(), paths.end(),
                          [](const QString &path) { return QFileInfo(path).isSymLink(); });
    return paths;
}

} // namespace

QString PresetLibrary::folder() const
{
    const QStringList &folders = m_index.folders();
    return QFileInfo::exists(folders.first()) ? folders.first() : folders.last();
}

QString PresetLibrary::deletedFolder() const
{
    return QFileInfo(folder()).dir().filePath("deleted-presets");
}

const PresetIndex &PresetLibrary::refresh()
{
    const quint64 before = m_index.revision();
    m_index = m_index.rescanned();
    if (m_index.revision() != before)
        emit changed();
    return m_index;
}

void PresetLibrary::watch()
{
    refresh();
    connect(new FileWatch(m_index.folders(), this, "*.json"), &FileWatch::changed, this,
            &PresetLibrary::refresh);
}

Result<Preset> PresetLibrary::find(const QString &name)
{
    const Result<Preset> found = refresh().findByNameOrFile(name);
    return found ? readPreset(found->file) : found;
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
    const Entry *own = m_index.entryAt(ownPath);
    if (const QList<const Entry *> named = m_index.entriesNamed(preset.name);
        !named.isEmpty() && !(own && sameName(own->name, preset.name)))
        return Error{tr("There is a preset named \"%1\" already.").arg(named.first()->name)};
    if (own && !own->preset)
        return own->preset.error();
    return toCheckedBytes(preset);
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
    const Entry *old = m_index.entryAt(preset.file);
    if (!old)
        return add(preset);
    // A nightly save of the same state must not pile up copies.
    if (const Result<QByteArray> stored = readFile(preset.file); stored && *stored == *bytes)
        return preset.file;
    const bool renamed = !sameName(old->name, preset.name);
    // A copy, since `preset` may belong to the index, which refresh() replaces.
    const QString file = preset.file;
    QStringList copies = old->duplicates;
    const bool isLinked = copies.removeIf(std::bind_front(isSameFile, file)) > 0;
    Result<QString> kept = keepCopy(file);
    if (!kept)
        return kept;
    if (const Result<> written = writeFile(file, *bytes); !written) {
        QFile::remove(*kept);
        return written.error();
    }
    // A duplicate that cannot be removed now differs, which is reported when it is recalled.
    for (const QString &copy : linksFirst(copies))
        std::ignore = moveToDeleted(copy);
    // Presets are found by the name inside the file, so a failed rename does no harm.
    const Result<QString> moved =
        renamed && !isLinked ? moveInto(file, QFileInfo(file).path(), preset.name) : file;
    refresh();
    return moved ? *moved : file;
}

Result<> PresetLibrary::arrange(const QList<Entry> &wanted)
{
    QList<Rewrite> rewrites;
    QSet<QString> seen;
    for (qsizetype index = 0; index < wanted.size(); ++index) {
        const Entry &entry = wanted[index];
        // A file that does not load may be no preset at all.
        if (!entry.preset || concern(entry.preset->doubts, "order")
            || concern(entry.preset->doubts, "group"))
            continue;
        for (const QString &path : QStringList{entry.path} + entry.duplicates) {
            // A link must stay one.
            const QString target = QFileInfo(path).canonicalFilePath();
            const std::optional<Rewrite> rewrite =
                withPlace(target, {entry.place.group, static_cast<double>(index + 1)});
            if (rewrite && !seen.contains(target))
                rewrites << *rewrite;
            seen << target;
        }
    }
    Result<> stored = store(rewrites);
    refresh();
    return stored;
}

Result<QString> PresetLibrary::keepCopy(const QString &path) const
{
    const Result<QByteArray> bytes = readFile(path);
    return bytes ? writeNewFile(deletedFolder(), QFileInfo(path).completeBaseName(), *bytes)
                 : bytes.error();
}

Result<> PresetLibrary::exportTo(const QString &path, const QByteArray &bytes) const
{
    const auto holdsIt = [&path](const QString &folder) {
        return isSameFile(folder, QFileInfo(path).path())
               || isSameFile(folder, QFileInfo(path).canonicalPath());
    };
    const auto leadsToIt = [&path](const Entry &entry) { return isSameFile(entry.path, path); };
    const bool isOurs = std::ranges::any_of(m_index.folders(), holdsIt)
                        || std::ranges::any_of(m_index.rescanned().entries(), leadsToIt);
    return writeExport(path, bytes, isOurs ? MayReplace::OtherFiles : MayReplace::PresetToo);
}

Result<QString> PresetLibrary::remove(const QString &path, Duplicates duplicates)
{
    // A copy, since `path` may belong to one of the entries.
    const QString file = QFileInfo(path).filePath();
    const Entry *entry = refresh().entryAt(file);
    const QStringList copies =
        entry && duplicates == Duplicates::Too ? entry->duplicates : QStringList();
    Result<QString> kept = Error{};
    for (const QString &each : linksFirst(copies + QStringList{file})) {
        const Result<QString> moved = moveToDeleted(each);
        if (!moved || each == file)
            kept = moved;
        if (!moved)
            break;
    }
    refresh();
    return kept;
}

Result<QString> PresetLibrary::moveToDeleted(const QString &path) const
{
    // Moving also works on a full disk and for a file that we cannot read, but breaks a symlink.
    const QFileInfo old(path);
    const bool isLink = old.isSymLink();
    makeFolder(deletedFolder());
    Result<QString> kept =
        isLink ? keepCopy(path) : moveInto(path, deletedFolder(), old.completeBaseName());
    if (QFile link(path); kept && isLink && !link.remove())
        return Error{tr("Cannot delete %1: %2.").arg(path, link.errorString())};
    return kept;
}

} // namespace rackpanel
