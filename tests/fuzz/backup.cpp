#include "core/room/backup.h"

#include "tests/fuzz/fuzz.h"

#include <QDir>

namespace rackpanel::fuzz {

void check(const QByteArray &bytes)
{
    const Result<Backup> backup = parseBackup(bytes, "backup.json");
    if (!backup) {
        require(backup.error().text.contains("backup.json"), "an error names the file");
        return;
    }
    for (const QString &name : backup->presets.keys()) {
        const QString path = QDir::cleanPath("/room/presets/" + QString(name).replace('\\', '/'));
        require(QFileInfo(path).path() == "/room/presets", "a name stays inside the folder");
    }
    require(!(backup->contents() + backup->cautions()).isEmpty(), "it can be described");
}

} // namespace rackpanel::fuzz
