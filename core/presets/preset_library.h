#pragma once

#include "core/presets/preset_index.h"

#include <QObject>

namespace rackpanel {

/// Reads and writes a rack's presets. It blocks on the disk, so a Rack uses a PresetCache instead.
/// What is deleted or overwritten goes to deletedFolder().
class PresetLibrary : public QObject
{
    Q_OBJECT

public:
    using Entry = PresetIndex::Entry;
    enum class Duplicates { Too, Keep };

    explicit PresetLibrary(QStringList folders, QString rackFile = {})
        : m_index(std::move(folders), std::move(rackFile))
    {
    }
    explicit PresetLibrary(PresetIndex known) : m_index(std::move(known)) {}

    /// Where a new preset goes: the first folder that exists, or else the last.
    QString folder() const;
    QString deletedFolder() const;

    /// As of the last refresh().
    const PresetIndex &index() const { return m_index; }
    const QList<Entry> &entries() const { return m_index.entries(); }
    /// Reads the files that have changed. Every function below starts with it.
    const PresetIndex &refresh();
    /// Calls refresh() from now on whenever a file changes.
    void watch();

    bool contains(const QString &name) { return refresh().contains(name); }
    /// Like PresetIndex::findByNameOrFile(), but with all that the file holds.
    Result<Preset> find(const QString &name);
    /// `name`, or with a number after it if that is taken.
    QString unusedName(const QString &name);

    /// Refuses a name that is taken. Returns the new file's path.
    Result<QString> add(const Preset &preset);
    /// Overwrites `preset.file`, renames it if needed, and deletes its duplicates. Returns its
    /// path.
    Result<QString> replace(const Preset &preset);
    /// Gives these presets the order of the list, and the groups that their entries name. No other
    /// key of a file changes, so no copy is kept.
    Result<> arrange(const QList<Entry> &wanted);
    /// Returns where the file is now.
    Result<QString> remove(const QString &path, Duplicates duplicates = Duplicates::Too);

    /// Exports a preset. It may replace an earlier export, but no preset in the library.
    Result<> exportTo(const QString &path, const QByteArray &bytes) const;

signals:
    void changed();

private:
    /// The bytes to write, if the name is free and they can be read back.
    Result<QByteArray> checked(const Preset &preset, const QString &ownPath);
    Result<QString> keepCopy(const QString &path) const;
    Result<QString> moveToDeleted(const QString &path) const;

    PresetIndex m_index;
};

} // namespace rackpanel
