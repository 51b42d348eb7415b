#include "core/remote/mqtt/preset_states.h"

#include "core/model/comparison.h"
#include "core/rack/rack.h"
#include "core/rack/state_capture.h"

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

PresetStates::PresetStates(Rack &rack) : m_rack(rack)
{
    const auto allChanged = [this] {
        m_isAllChanged = true;
        emit changed();
    };
    connect(&rack, &Rack::configChanged, this, allChanged);
    connect(&rack.presets(), &PresetCache::changed, this, allChanged);
    connect(&m_summaries, &PresetSummaries::updatedLater, this, &PresetStates::changed);
    connect(&rack.sequencer(), &Sequencer::changed, this, &PresetStates::changed);
    connect(&rack, &Rack::deviceChanged, this, [this](const QString &id) {
        m_changedDevices << id;
        emit changed();
    });
}

QMap<QString, QByteArray> PresetStates::all()
{
    if (std::exchange(m_isAllChanged, false)) {
        m_state = captureState(m_rack);
        m_summaries.update();
    }
    for (const QString &id : std::exchange(m_changedDevices, {})) {
        if (m_state.devices.contains(id) && m_rack.device(id))
            m_state.devices[id] = captureDevice(m_rack, id);
    }

    const PresetIndex &index = m_rack.presets().index();
    QMap<QString, QByteArray> states;
    for (const QString &name : presetNames(index))
        states[name] = "unknown";
    const QSet<QString> unknown = devicesOfUnknownState(m_state);
    QSet<QString> seen;
    for (const PresetSummary &preset : m_summaries.all()) {
        // Two presets of one name cannot be told apart.
        const bool isKnown =
            preset.trouble.isEmpty() && preset.isKnown(unknown) && !seen.contains(preset.name);
        seen << preset.name;
        if (const auto state = states.find(preset.name); state != states.end())
            *state = !isKnown ? "unknown" : isLive(preset.changes, m_state) ? "live" : "idle";
    }
    for (const RunningSequence &each : m_rack.sequencer().running())
        states[each.name] = "running";
    return states;
}

} // namespace rackpanel::mqtt
