#include "core/config/rack_path.h"

#include <QDir>

namespace rackpanel {
namespace {

/// Follows symlinks as far as they go, so that the answer stays when the file is created.
QString withoutLinks(const QString &path, int hopsLeft = 40)
{
    const QFileInfo file(path);
    if (file.exists())
        return file.canonicalFilePath();
    if (file.isSymLink() && hopsLeft > 0)
        return withoutLinks(file.symLinkTarget(), hopsLeft - 1);
    return QDir(withoutLinks(file.path(), hopsLeft)).filePath(file.fileName());
}

} // namespace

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
