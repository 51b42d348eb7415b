#include "ui/window/rack_files.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/storage/storage.h"

#include <QDir>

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

Result<> createRackFile(const QString &path, const RackConfig &config,
                        const RackSession::Opener &opener)
{
    // Hold the rack, if it opens, while writing. Without begin(), the seat opens no port.
    const Result<std::unique_ptr<Seat>> seat = opener(path);
    if (seat && !(*seat)->isHolder())
        return Error{Text::tr("%1 is in use by %2. Choose another name.")
                         .arg(path, (*seat)->contact().holder)};
    if (const Result<QString> kept =
            QFileInfo::exists(path) ? keepCopyBeside(path, "replaced") : QString();
        !kept)
        return kept.error();
    return writeFile(path, toBytes(config));
}

QStringList copyPresets(PresetLibrary &presets, const QString &path)
{
    PresetLibrary target(RackPath::of(path).presetFolders());
    QStringList problems;
    if (QFileInfo(target.folder()).canonicalFilePath()
        == QFileInfo(presets.folder()).canonicalFilePath())
        return problems;
    presets.refresh();
    for (const PresetLibrary::Entry &entry : presets.entries()) {
        const Result<Preset> whole = readPreset(entry.path);
        if (const Result<QString> copied = whole ? target.add(*whole) : whole.error(); !copied)
            problems << Text::tr("The preset \"%1\" was not copied. %2")
                            .arg(entry.name, copied.error().text);
    }
    return problems;
}

} // namespace rackpanel::ui
