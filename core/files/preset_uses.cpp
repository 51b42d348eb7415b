#include "core/files/preset_uses.h"

#include "core/text.h"

#include <QSet>

namespace rackpanel {
namespace {

/// Each returns whether anything has changed.
bool repointRack(RackConfig &config, const QString &from, const QString &to)
{
    QList<QString *> names;
    for (LinkConfig &link : config.links) {
        for (DeviceConfig &device : link.devices) {
            for (QString &name : device.actions)
                names << &name;
        }
    }
    for (ScheduleEntry &entry : config.schedule)
        names << &entry.recall;
    names.removeIf([&from](const QString *name) { return !sameName(*name, from); });
    for (QString *name : std::as_const(names))
        *name = to;
    return !names.isEmpty();
}

bool repointSteps(Preset &sequence, const QString &from, const QString &to)
{
    bool any = false;
    for (PresetStep &step : sequence.steps) {
        if (step.kind == PresetStep::Kind::Recall && sameName(step.recall, from)) {
            step.recall = to;
            any = true;
        }
    }
    return any;
}

Result<> repointSequences(PresetLibrary &library, const QString &from, const QString &to)
{
    library.refresh();
    for (const PresetLibrary::Entry &entry : QList(library.entries())) {
        Result<Preset> sequence = entry.preset;
        if (!sequence || !repointSteps(*sequence, from, to))
            continue;
        if (const Result<QString> written = library.replace(*sequence); !written)
            return written.error();
    }
    return {};
}

} // namespace

Result<Preset> presetOfRack(PresetLibrary &library, const QString &name)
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
    Result<QString> path = library.replace(preset);
    if (!path || preset.name == oldName)
        return path;
    Result<> saved = repointSequences(library, oldName, preset.name);
    if (RackConfig trial = rack; saved && repointRack(trial, oldName, preset.name))
        saved = editRack([&](RackConfig &config) {
            repointRack(config, oldName, preset.name);
            return Result<>();
        });
    if (saved)
        return path;
    // A wall button that has silently lost its preset is worse than a refused rename.
    Preset back = preset;
    back.name = oldName;
    back.file = *path;
    const bool restored = library.replace(back) && repointSequences(library, preset.name, oldName);
    return Error{
        (restored
             ? Text::tr("The preset keeps its name, since what recalls it cannot follow. %1")
             : Text::tr("The preset was renamed, but what recalls it could not all follow. %1"))
            .arg(saved.error().text)};
}

QStringList missingPresets(const RackConfig &rack, PresetLibrary &library)
{
    QStringList lines;
    for (const DeviceConfig *device : rack.devices()) {
        for (const auto &[button, name] : device->actions.asKeyValueRange()) {
            if (!library.contains(name))
                lines
                    << Text::tr(
                           "Button %1 of %2 is set to recall \"%3\", but there is no such preset.")
                           .arg(num(button), device->title(), name);
            else if (const Result<Preset> own = presetOfRack(library, name),
                     listed = library.find(name);
                     own && listed && own->file != listed->file)
                lines << Text::tr(
                             "Button %1 of %2 recalls %3, and not %4, which has the same name.")
                             .arg(num(button), device->title(), own->file, listed->file);
        }
    }
    library.refresh();
    QSet<QString> known;
    for (const PresetLibrary::Entry &entry : library.entries())
        known << nameKey(entry.name);
    for (const ScheduleEntry &entry : rack.schedule) {
        if (!known.contains(nameKey(entry.recall)))
            lines << Text::tr(
                         "The schedule is set to recall \"%1\" at %2, but there is no such preset.")
                         .arg(entry.recall, entry.timeText());
    }
    for (const PresetLibrary::Entry &entry : library.entries()) {
        for (const PresetStep &step : entry.preset ? entry.preset->steps : QList<PresetStep>()) {
            if (step.kind == PresetStep::Kind::Recall && !known.contains(nameKey(step.recall)))
                lines << Text::tr(R"(A step of "%1" recalls "%2", but there is no such preset.)")
                             .arg(entry.name, step.recall);
        }
    }
    lines.removeDuplicates();
    return lines;
}

} // namespace rackpanel
