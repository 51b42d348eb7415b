#include "core/config/rack_path.h"

#include "core/storage/storage.h"

#include <QDir>

namespace rackpanel {

RackPath RackPath::of(const QString &path)
{
    const QString named = QFileInfo(path).absoluteFilePath();
    return {named, withoutLinks(named)};
}

QStringList RackPath::presetFolders() const
{
    const QString beside = QFileInfo(file).dir().filePath("presets");
    const QString besideLink = QDir(withoutLinks(QFileInfo(named).path())).filePath("presets");
    if (withoutLinks(besideLink) == withoutLinks(beside))
        return {beside};
    return {besideLink, beside};
}

} // namespace rackpanel
