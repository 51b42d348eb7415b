#include "core/remote/mqtt/preset_states.h"

#include "core/model/comparison.h"
#include "core/rack/rack.h"

namespace rackpanel::mqtt {

QStringList presetNames(const PresetIndex &presets)
{
    QStringList names;
    for (const PresetIndex::Entry &entry : presets.entries()) {
        if (!entry.nameIsGuess || entry.wasReadable)
            names << entry.name;
    }
    return names;
}

QMap<QString, QByteArray> presetStates(Rack &rack, const RackMirror &mirror)
{
    QMap<QString, QByteArray> states;
    for (const QString &name : presetNames(rack.presets().index()))
        states[name] = "unknown";
    const QSet<QString> unknown = devicesOfUnknownState(mirror.state());
    QSet<QString> seen;
    for (const PresetSummary &preset : mirror.presets()) {
        // Two presets of one name cannot be told apart.
        const bool isKnown =
            preset.trouble.isEmpty() && preset.isKnown(unknown) && !seen.contains(preset.name);
        seen << preset.name;
        if (const auto state = states.find(preset.name); state != states.end())
            *state = !isKnown                                 ? "unknown"
                     : isLive(preset.changes, mirror.state()) ? "live"
                                                              : "idle";
    }
    for (const RunningSequence &each : rack.sequencer().running())
        states[each.name] = "running";
    return states;
}

} // namespace rackpanel::mqtt
