#include "core/room/room.h"

#include "core/config/key_ring.h"
#include "core/config/rack_file.h"
#include "core/presets/preset_cache.h"
#include "core/storage/journal.h"

#include <QDir>

namespace rackpanel {

QByteArray Room::digest() const
{
    QByteArray all = rackDigest + ' ' + keys.digest();
    // What two programs remember of a folder that has gone may differ.
    for (const PresetImages images = presets.isFromMemory() ? PresetImages() : presets.images();
         const auto &[file, image] : images.asKeyValueRange())
        all += '\n' + file.toUtf8() + ' ' + image.file.digest();
    return FileImage::digestOf(all);
}

QString Room::journalPath() const
{
    return Journal::pathFor(path.file.isEmpty() ? presets.folders().last() : path.file);
}

Room withFreshRack(Room room)
{
    const QString &path = room.path.file;
    if (path.isEmpty())
        return room;
    const Journal pending = Journal::pendingFor(path);
    // A file that has gone from its folder is no trouble: the next edit writes it again.
    if (!pending.exists(path)
        && (room.rack.devices().isEmpty()
            || (room.isRackFromFile && QFileInfo(path).dir().exists()))) {
        room.rackDigest.clear();
        room.trouble.clear();
        return room;
    }
    const Result<QByteArray> bytes = pending.read(path);
    const QByteArray digest = bytes ? FileImage::digestOf(*bytes) : QByteArray();
    if (std::exchange(room.rackDigest, digest) == digest && bytes)
        return room;
    const Result<RackConfig> rack = bytes ? parseRack(*bytes, path) : bytes.error();
    room.trouble = rack.error().text;
    if (rack) {
        room.rack = *rack;
        room.isRackFromFile = true;
    }
    return room;
}

Room reread(Room room)
{
    room = withFreshRack(std::move(room));
    room.presets = withLastGood(room.presets);
    const Result<QByteArray> keys =
        room.path.file.isEmpty()
            ? Error{}
            : Journal::pendingFor(room.path.file).read(KeyRing(room.path.file).path());
    room.keys = keys ? FileImage(*keys) : FileImage();
    return room;
}

} // namespace rackpanel
