#pragma once

#include "core/config/key_ring.h"
#include "core/room/card_record.h"
#include "core/room/draft.h"

namespace rackpanel {

/// A whole room as one file. It has no key and no password.
struct Backup
{
    static constexpr int currentVersion = 1;

    QDateTime made;
    /// Its `source` is what is written, and is UTF-8.
    RackConfig rack;
    /// The text of each file, by a name that is plain on every system.
    QMap<QString, QString> presets;
    CardRecord cards;
    QList<WebKey> keys;
    /// What was amiss with the presets when it was made. This is not saved.
    QStringList flaws;

    /// What it holds, in a few sentences.
    QStringList contents() const;
    /// What is not in it, and has to be given again.
    QStringList cautions() const;
};

/// It waits for the disk.
Result<Backup> backupOf(const Room &room);
/// `file` is the name to use in messages.
Result<Backup> parseBackup(const QByteArray &bytes, const QString &file);
/// Never replaces a rack or a preset. Returns what the user should be told. It waits for the disk.
Result<QStringList> writeBackup(const Room &room, const QString &path);

} // namespace rackpanel
