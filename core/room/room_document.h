#pragma once

#include "core/presets/preset_cache.h"
#include "core/room/room_writer.h"

#include <map>

namespace rackpanel {

/// A room's files, kept in step with the disk. Only opening waits for the disk.
///
/// A callback runs once, perhaps before the call returns, unless the document is gone by then.
class RoomDocument : public QObject
{
    Q_OBJECT

public:
    enum class IfMissing { Fail, StartEmpty, UseLastGood };
    using Done = SharedTask::Done;

    /// A rack that lives in memory only. It has the default rack's presets.
    explicit RoomDocument(RackConfig config = {}, Disk &disk = Disk::system(),
                          const RackPath &path = {});
    /// For a file that cannot be read, its last good version serves, and trouble() says why.
    /// IfMissing::UseLastGood applies only if the file's folder has gone too.
    static Result<std::unique_ptr<RoomDocument>>
    open(const RackPath &path, IfMissing ifMissing = IfMissing::Fail, Disk &disk = Disk::system());
    /// Never fails. If the file cannot be read and has no good version, the rack is empty.
    static std::unique_ptr<RoomDocument> openAsItIs(const RackPath &path,
                                                    Disk &disk = Disk::system());

    /// With no symlink in it; empty for a rack in memory.
    const QString &path() const { return m_room.path.file; }
    const RackPath &location() const { return m_room.path; }
    Disk &disk() const { return m_disk; }
    /// The last configuration that could be read.
    const RackConfig &config() const { return m_room.rack; }
    /// Why the file on disk cannot be read just now.
    const QString &trouble() const { return m_room.trouble; }
    PresetCache &presets() { return m_presets; }
    /// The presets of a caller that reaches the rack file by another name, such as a symlink.
    PresetCache &presetsIn(const QStringList &folders);
    /// Whose locks, interlocks and limits bind: while a slip holds it back, its form before that.
    const DeviceConfig &rulesOf(const DeviceConfig &device) const;
    /// As it was last read.
    Room room() const;

    /// Only the rack's holder may use it.
    RoomWriter &writer() { return m_writer; }
    /// RoomWriter::edit() for the rack alone. A rack in memory is edited before this returns.
    void edit(const RackEdit &change, const Requester &by, const Done &saved);
    /// Reloads the rack file if it has changed.
    void refresh(const Done &done = {}) { m_reading.request(done); }
    /// From now on, follows the files whenever they change.
    void watch();

signals:
    /// The rack has changed. If an edit has changed presets too, they are in place already.
    void changed();
    void troubleChanged();
    /// The symlink by which the rack was opened has a new target. The document keeps its file.
    void repointed();

private:
    friend class RoomWriter;

    void takeLastGood();
    void read(const Done &done);
    void adoptRack(const Room &room, bool isChanged);
    /// While an edit is written, nothing is read, so that the room changes all at once.
    void freeze(const Room &room, const Plan &plan);
    void thaw(const Room &room, const Plan &plan);

    Disk &m_disk;
    /// Its presets are in m_presets.
    Room m_room;
    QHash<QString, DeviceConfig> m_understood;
    PresetCache m_presets;
    std::map<QStringList, PresetCache> m_otherPresets;
    /// Counts each start and end of a save of the rack file, so it is odd during one.
    quint64 m_saveCount = 0;
    bool m_arePresetsFrozen = false;
    SharedTask m_reading{[this](const Done &done) { read(done); }};
    std::unique_ptr<DiskQueue> m_readQueue;
    RoomWriter m_writer{*this};
};

} // namespace rackpanel
