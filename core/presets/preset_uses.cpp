#include "core/presets/preset_uses.h"

#include "core/base/text.h"

namespace rackpanel {
namespace {

/// This and repointSteps() return whether anything has changed.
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
        // Read the file itself, since the index drops its comments.
        sequence = readPreset(entry.path);
        if (!sequence)
            return sequence.error();
        repointSteps(*sequence, from, to);
        if (const Result<QString> written = library.replace(*sequence); !written)
            return written.error();
    }
    return {};
}

} // namespace

PresetUpdate::PresetUpdate(Preset preset, QString oldName, const PresetIndex &presets)
    : m_preset(std::move(preset)), m_oldName(std::move(oldName))
{
    // If another file keeps the old name, the references stay and now mean that file.
    const QList<const PresetIndex::Entry *> named = presets.entriesNamed(m_oldName);
    m_usesFollow = m_preset.name != m_oldName
                   && std::ranges::all_of(named, [this](const PresetIndex::Entry *entry) {
                          return entry->path == m_preset.file;
                      });
}

Result<QString> PresetUpdate::writePresets(PresetLibrary &library) const
{
    Result<QString> path = library.replace(m_preset);
    if (!path || !m_usesFollow)
        return path;
    const Result<> followed = repointSequences(library, m_oldName, m_preset.name);
    return followed ? path : takeBack(library, *path, followed.error());
}

RackEdit PresetUpdate::rackEdit(const RackConfig &rack) const
{
    if (RackConfig trial = rack; !m_usesFollow || !repointRack(trial, m_oldName, m_preset.name))
        return {};
    return [from = m_oldName, to = m_preset.name](RackConfig &config) {
        repointRack(config, from, to);
        return Result<>();
    };
}

Error PresetUpdate::takeBack(PresetLibrary &library, const QString &path, const Error &cause) const
{
    // A wall button that has silently lost its preset is worse than a refused rename.
    Preset back = m_preset;
    back.name = m_oldName;
    back.file = path;
    const bool restored =
        library.replace(back) && repointSequences(library, m_preset.name, m_oldName);
    return {(restored
                 ? Text::tr("The preset keeps its name, since what recalls it cannot follow. %1")
                 : Text::tr("The preset was renamed, but what recalls it could not all follow. %1"))
                .arg(cause.text)};
}

QStringList missingUnscheduledPresets(const RackConfig &rack, const PresetIndex &presets)
{
    QStringList lines;
    for (const DeviceConfig *device : rack.devices()) {
        for (const auto &[button, name] : device->actions.asKeyValueRange()) {
            const Result<Preset> own = presets.findForRack(name);
            const Result<Preset> listed = presets.find(name);
            if (!own && !presets.contains(name))
                lines
                    << Text::tr(
                           "Button %1 of %2 is set to recall \"%3\", but there is no such preset.")
                           .arg(num(button), device->title(), name);
            else if (own && listed && own->file != listed->file)
                lines << Text::tr(
                             "Button %1 of %2 recalls %3, and not %4, which has the same name.")
                             .arg(num(button), device->title(), own->file, listed->file);
        }
    }
    for (const PresetIndex::Entry &entry : presets.entries()) {
        for (const PresetStep &step : entry.preset ? entry.preset->steps : QList<PresetStep>()) {
            if (step.kind == PresetStep::Kind::Recall && !presets.contains(step.recall))
                lines << Text::tr(R"(A step of "%1" recalls "%2", but there is no such preset.)")
                             .arg(entry.name, step.recall);
        }
    }
    lines.removeDuplicates();
    return lines;
}

QStringList missingPresets(const RackConfig &rack, const PresetIndex &presets)
{
    QStringList lines = missingUnscheduledPresets(rack, presets);
    for (const ScheduleEntry &entry : rack.schedule) {
        if (!presets.contains(entry.recall))
            lines << Text::tr(
                         "The schedule is set to recall \"%1\" at %2, but there is no such preset.")
                         .arg(entry.recall, entry.at.toText());
    }
    lines.removeDuplicates();
    return lines;
}

} // namespace rackpanel
