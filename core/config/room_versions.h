#pragma once

#include "core/config/rack_config.h"
#include "core/storage/file_image.h"

#include <QDateTime>
#include <QMap>

#include <optional>

/// The earlier versions of a room: its rack file with its presets. They are kept in the user's data
/// folder, so the newest can serve when the room's own folder is broken or gone. Each function
/// waits for the disk. `rackPath` has no symlink in it.
namespace rackpanel {

struct PresetImage
{
    FileImage file;
    /// The last content that was understood; null if there was none.
    FileImage lastGood;
};

/// By path.
using PresetImages = QMap<QString, PresetImage>;

struct RoomVersion
{
    /// Older ones go, and so do the oldest beyond the size. The newest always stays.
    static constexpr int keptDays = 366;
    static constexpr qint64 keptBytes = 100 * 1024 * 1024;

    /// When it was first seen.
    QDateTime time;
    /// What the edit did, and who made it.
    QString text;
    QString by;
    qsizetype devices = 0;
    /// The path of a copy of its rack file.
    QString rackCopy;
    /// The path of the list of its presets; empty if they are not known.
    QString presetList;

    /// "2027-03-14 19:30:00, 5 devices: Hall, output 8: locked [rackctl]"
    QString toText() const;
};

/// Newest first. Any that cannot be read is left out.
QList<RoomVersion> roomVersions(const QString &rackPath, qsizetype most = -1);
std::optional<RoomVersion> lastGoodVersion(const QString &rackPath);
PresetImages presetsOf(const RoomVersion &version);

/// By path.
QMap<QString, QByteArray> presetDigestsOf(const RoomVersion &version);
/// `rackPath` is the name to use in messages.
Result<RackConfig> rackOf(const RoomVersion &version, const QString &rackPath);

/// Takes `version`'s text, author and number of devices.
Result<> keepRoomVersion(const QString &rackPath, const RoomVersion &version,
                         const QByteArray &rack, const PresetImages &presets);

} // namespace rackpanel
