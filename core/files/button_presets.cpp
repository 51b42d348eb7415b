#include "core/files/button_presets.h"

#include "core/text.h"

namespace rackpanel {
namespace {

Result<> repointButtons(RackConfig &config, const QString &from, const QString &to)
{
    for (LinkConfig &link : config.links) {
        for (DeviceConfig &device : link.devices) {
            for (QString &name : device.actions) {
                if (sameName(name, from))
                    name = to;
            }
        }
    }
    return {};
}

} // namespace

Result<Preset> presetOfButton(PresetLibrary &library, const QString &name)
{
    const QStringList &folders = library.folders();
    if (folders.size() == 1)
        return library.find(name);
    return PresetLibrary({folders.last(), folders.first()}).find(name);
}

Result<QString> updatePreset(PresetLibrary &library, const Preset &preset, const QString &oldName,
                             const RackConfig &rack,
                             const std::function<Result<>(const RackEdit &)> &editRack)
{
    const auto recallsIt = [&oldName](const DeviceConfig *device) {
        return std::ranges::any_of(
            device->actions, [&oldName](const QString &name) { return sameName(name, oldName); });
    };
    const bool repoint = preset.name != oldName && std::ranges::any_of(rack.devices(), recallsIt);
    Result<QString> path = library.replace(preset);
    if (!path || !repoint)
        return path;
    const Result<> saved =
        editRack([&](RackConfig &config) { return repointButtons(config, oldName, preset.name); });
    if (saved)
        return path;
    // A wall button that has silently lost its preset is worse than a refused rename.
    Preset back = preset;
    back.name = oldName;
    back.file = *path;
    const Result<QString> restored = library.replace(back);
    return Error{(restored
                      ? Text::tr("The preset keeps its name, since its buttons cannot follow. %1")
                      : Text::tr("The preset was renamed, but its buttons could not follow. %1"))
                     .arg(saved.error().text)};
}

QStringList missingButtonPresets(const RackConfig &rack, PresetLibrary &library)
{
    QStringList lines;
    for (const DeviceConfig *device : rack.devices()) {
        for (const auto &[button, name] : device->actions.asKeyValueRange()) {
            if (!library.contains(name))
                lines
                    << Text::tr(
                           "Button %1 of %2 is set to recall \"%3\", but there is no such preset.")
                           .arg(num(button), device->title(), name);
            else if (const Result<Preset> own = presetOfButton(library, name),
                     listed = library.find(name);
                     own && listed && own->file != listed->file)
                lines << Text::tr(
                             "Button %1 of %2 recalls %3, and not %4, which has the same name.")
                             .arg(num(button), device->title(), own->file, listed->file);
        }
    }
    return lines;
}

} // namespace rackpanel
