#pragma once

#include "core/files/preset_file.h"

#include <QDateTime>
#include <QObject>

namespace rackpanel {

/// A rack's presets. Of two folders, the first hides presets of the same name in the second.
/// What is deleted or overwritten goes to deletedFolder().
class PresetLibrary : public QObject
{
    Q_OBJECT

public:
    struct Entry
    {
        QString path;
        /// For a file that cannot be read, the best guess.
        QString name;
        Result<Preset> preset;
        QDateTime modified;
        qint64 size = 0;
        /// The file is too broken to give its name.
        bool nameIsGuess = false;
    };

    explicit PresetLibrary(QStringList folders) : m_folders(std::move(folders)) {}

    const QStringList &folders() const { return m_folders; }
    /// Where a new preset goes: the first folder that exists, or else the last.
    QString folder() const;
    QString deletedFolder() const;

    /// By name, as of the last refresh().
    const QList<Entry> &entries() const { return m_entries; }
    /// Reads the files that have changed. Every function below starts with it.
    void refresh();
    /// Calls refresh() from now on whenever a file changes.
    void watch();

    bool contains(const QString &name);
    /// The error lists the choices, or says what is wrong with the file.
    Result<Preset> find(const QString &name);
    /// `name`, or with a number after it if that is taken.
    QString unusedName(const QString &name);

    /// Refuses a name that is taken. Returns the new file's path.
    Result<QString> add(const Preset &preset);
    /// Writes over `preset.file`, which follows a new name. Returns its path.
    Result<QString> replace(const Preset &preset);
    /// Returns where the file is now.
    Result<QString> remove(const QString &path);

    /// Writes a copy for someone else. It may replace an earlier one, but nothing in the library.
    Result<> exportTo(const QString &path, const QByteArray &bytes) const;

signals:
    void changed();

private:
    QList<const Entry *> entriesNamed(const QString &name) const;
    /// The bytes to write, if the name is free and they can be read back.
    Result<QByteArray> checked(const Preset &preset, const QString &ownPath);
    Result<QString> keepCopy(const QString &path) const;

    QStringList m_folders;
    /// Hidden ones too.
    QList<Entry> m_files;
    QList<Entry> m_entries;
};

} // namespace rackpanel
