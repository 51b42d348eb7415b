#pragma once

#include "core/config/room_versions.h"
#include "core/presets/preset_file.h"

#include <QDateTime>
#include <QFileInfo>
#include <QHash>

namespace rackpanel {

class Journal;

/// A rack's presets as they were when their folders were last read. Only rescanned() touches the
/// disk, and a copy is cheap. Of two folders, the first hides presets of the same name in the
/// second.
///
/// To save memory, these presets lack their files' comments and notes. One that is to be saved must
/// come from Entry::whole().
class PresetIndex
{
public:
    struct Entry
    {
        QString path;
        /// For a file that cannot be read, the best guess.
        QString name;
        Result<Preset> preset;
        /// Other files of the same folder that hold the very same preset. They count as this one.
        QStringList duplicates;
        /// The file is too broken to give its name.
        bool nameIsGuess = false;
        /// All entries of a group spell it alike.
        PresetPlace place;
        /// The guess and the place are those that the file had before it broke.
        bool wasReadable = false;
        /// It is a symlink, or one leads to it.
        bool isLinked = false;
        PresetImage image;
        /// Set only while the file is broken or not understood.
        std::optional<Preset> lastGood;

        bool isGood() const { return preset && preset->doubts.isEmpty(); }
        /// With all that the file holds.
        Result<Preset> whole() const;
    };

    /// If `rackFile` goes away together with a folder, that folder's presets are kept.
    explicit PresetIndex(QStringList folders, QString rackFile = {});

    /// Before the first scan: takes these for what the files were when they were last good.
    void remember(const PresetImages &presets);
    /// Reads the files that have changed. It sees an edit of several files whole, or not at all.
    PresetIndex rescanned() const;
    /// As it would be with these files, by path. A null image stands for none.
    PresetIndex with(const QMap<QString, FileImage> &files) const;
    bool isScanned() const { return m_revision > 0; }
    /// Two indexes with the same revision have the same presets.
    quint64 revision() const { return m_revision; }

    /// Whether a folder is out of reach, so that its presets are the last that were seen, if any.
    bool isFromMemory() const { return !m_lostFolder.isEmpty(); }
    /// The error names that folder.
    Result<> checkReach() const;
    PresetImages images() const;
    /// One for each file, also for duplicates and hidden presets.
    QList<Entry> files() const;

    const QString &rackFile() const { return m_rackFile; }
    const QStringList &folders() const { return m_folders; }
    /// Where a new preset goes: the first folder that exists, or else the last.
    const QString &folder() const { return m_folder; }
    /// Where deleted and overwritten presets go.
    QString deletedFolder() const;
    /// By order, and those without one by name. A group stays together, where its first preset is.
    const QList<Entry> &entries() const { return m_entries; }
    /// In the order of entries().
    QStringList groups() const;
    /// Returns several if different presets have that name.
    QList<const Entry *> entriesNamed(const QString &name) const;
    /// Null if there is none.
    const Entry *entryAt(const QString &path) const;
    bool contains(const QString &name) const { return !entriesNamed(name).isEmpty(); }
    /// `name`, or with a number after it if that is taken.
    QString unusedName(const QString &name) const;

    /// The error lists the choices, or says what is wrong with the file.
    Result<Preset> find(const QString &name) const;
    /// Also accepts a file name, to tell apart presets that have the same name.
    Result<Preset> findByNameOrFile(const QString &name) const;
    /// For names in the rack file. Prefers the folder beside the rack file itself, so that the
    /// result does not depend on whether the holder opened the rack through a symlink. For a preset
    /// that is no longer good, it gives the last good version.
    Result<Preset> findForRack(const QString &name) const;

private:
    struct File
    {
        Entry entry;
        QDateTime modified;
        qint64 size = 0;
        /// Read so soon after a write that a further write could leave its time and size unchanged.
        bool isRecent = false;

        bool isIn(const QString &folder) const { return QFileInfo(entry.path).path() == folder; }
    };

    static File scanFile(const QString &path, const File *known, const Journal &pending);
    PresetIndex scannedOnce() const;
    bool isOutOfReach(const QString &folder) const;
    void arrange();
    Error notFound(const QString &name) const;

    QStringList m_folders;
    QString m_rackFile;
    QString m_folder;
    QString m_lostFolder;
    quint64 m_revision = 0;
    /// By path. Includes hidden files and duplicates.
    QHash<QString, File> m_files;
    QList<Entry> m_entries;
    /// Those that the first folder hides.
    QList<Entry> m_hidden;
    /// Indexes into m_entries, by nameKey().
    QHash<QString, QList<qsizetype>> m_places;
};

/// Exports a preset. It may replace an earlier export, but none of `presets`.
Result<> exportPresetTo(const QString &path, const QByteArray &bytes, const PresetIndex &presets);

} // namespace rackpanel
