#include "ui/window/rack_files.h"

namespace rackpanel::ui {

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
