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

Appearance savedAppearance()
{
    return static_cast<Appearance>(std::clamp(windowSettings()->value("appearance").toInt(), 0, 2));
}

QStringList recentRacks()
{
    return windowSettings()->value("recent").toStringList();
}

void rememberRack(const QString &path)
{
    constexpr qsizetype kept = 8;
    QStringList paths = QStringList{path} + recentRacks();
    paths.removeDuplicates();
    if (paths != recentRacks())
        windowSettings()->setValue("recent", paths.mid(0, kept));
}

} // namespace rackpanel::ui
