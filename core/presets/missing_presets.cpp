#include "core/presets/missing_presets.h"

#include "core/base/text.h"

namespace rackpanel {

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

} // namespace rackpanel
