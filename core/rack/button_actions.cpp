#include "core/rack/button_actions.h"

#include "core/rack/recall.h"
#include "core/text.h"

namespace rackpanel {
namespace {

/// What a button recalls does not depend on how the holder spelt the rack's name, so here the
/// folder beside the file itself comes first.
Result<Preset> presetOfButton(Rack &rack, const QString &name)
{
    const QStringList &folders = rack.presets().folders();
    if (folders.size() == 1)
        return rack.presets().find(name);
    return PresetLibrary({folders.last(), folders.first()}).find(name);
}

void recallForButton(Rack &rack, const QString &id, int button)
{
    const DeviceConfig *card = rack.config().device(id);
    if (!card || !card->actions.contains(button))
        return;
    const QString by = Text::tr("button %1 of %2").arg(num(button), card->title());
    const Result<Preset> preset = presetOfButton(rack, card->actions[button]);
    const Result<Request> request =
        preset ? recallRequest(*preset, rack.config(), by) : preset.error();
    if (request)
        rack.submit(*request);
    else
        rack.activity().add({.kind = Activity::Kind::Failure,
                             .text = request.error().text,
                             .by = by,
                             .device = id,
                             .number = button});
}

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

void enableButtonActions(Rack &rack)
{
    QObject::connect(&rack, &Rack::buttonChanged, &rack,
                     [&rack](const QString &id, int button, bool down) {
                         // A serial server may replay old presses on connecting, and nobody is
                         // asking for those now.
                         const Device &card = *rack.device(id);
                         if (down && card.isRead() && card.isInStep())
                             recallForButton(rack, id, button);
                     });
}

Result<QString> updatePreset(Rack &rack, PresetLibrary &library, const Preset &preset,
                             const QString &oldName)
{
    const auto recallsIt = [&oldName](const DeviceConfig *device) {
        return std::ranges::any_of(
            device->actions, [&oldName](const QString &name) { return sameName(name, oldName); });
    };
    rack.document().refresh();
    const bool repoint =
        preset.name != oldName && std::ranges::any_of(rack.config().devices(), recallsIt);
    Result<QString> path = library.replace(preset);
    if (!path || !repoint)
        return path;
    const Result<> saved = rack.document().edit(
        [&](RackConfig &config) { return repointButtons(config, oldName, preset.name); });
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

QStringList missingButtonPresets(Rack &rack)
{
    QStringList lines;
    for (const DeviceConfig *device : rack.config().devices()) {
        for (const auto &[button, name] : device->actions.asKeyValueRange()) {
            if (!rack.presets().contains(name))
                lines
                    << Text::tr(
                           "Button %1 of %2 is set to recall \"%3\", but there is no such preset.")
                           .arg(num(button), device->title(), name);
            else if (const Result<Preset> own = presetOfButton(rack, name),
                     listed = rack.presets().find(name);
                     own && listed && own->file != listed->file)
                lines << Text::tr(
                             "Button %1 of %2 recalls %3, and not %4, which has the same name.")
                             .arg(num(button), device->title(), own->file, listed->file);
        }
    }
    return lines;
}

} // namespace rackpanel
