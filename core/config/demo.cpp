#include "core/config/demo.h"

#include "core/base/text.h"
#include "core/storage/storage.h"

#include <QDir>

// A static library's resources are linked only if something names them, outside any namespace.
static void linkDemoResources()
{
    Q_INIT_RESOURCE(demo);
}

namespace rackpanel {

QString demoRackPath()
{
    return dataFolder() + "/demo/rack.json";
}

Result<QString> prepareDemoRack()
{
    const QString path = demoRackPath();
    if (QFileInfo::exists(path))
        return path;
    linkDemoResources();
    const QDir folder = QFileInfo(path).dir();
    if (!makeFolder(folder.filePath("presets")))
        return Error{Text::tr("Cannot make the folder %1 for the demo rack.").arg(folder.path())};
    QStringList files;
    for (const QString &name : QDir(":/demo/presets").entryList(QDir::Files))
        files << "presets/" + name;
    // The rack file comes last, since it is the sign that the copy is whole.
    for (const QString &name : files << "rack.json") {
        if (folder.exists(name))
            continue;
        const Result<QByteArray> bytes = readFile(":/demo/" + name);
        if (const Result<> written =
                bytes ? writeFile(folder.filePath(name), *bytes) : bytes.error();
            !written)
            return written.error();
    }
    return path;
}

} // namespace rackpanel
