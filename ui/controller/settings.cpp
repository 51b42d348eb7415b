#include "ui/controller/settings.h"

#include "core/storage/storage.h"

#include <QCryptographicHash>
#include <QDir>

namespace rackpanel::ui {

std::unique_ptr<QSettings> windowSettings()
{
    return std::make_unique<QSettings>(QFileInfo(defaultRackPath()).dir().filePath("window.ini"),
                                       QSettings::IniFormat);
}

std::unique_ptr<QSettings> rackSettings(const QString &rackFile)
{
    std::unique_ptr<QSettings> settings = windowSettings();
    settings->beginGroup(
        "rack-"
        + QCryptographicHash::hash(rackFile.toUtf8(), QCryptographicHash::Sha256).toHex().left(12));
    return settings;
}

} // namespace rackpanel::ui
