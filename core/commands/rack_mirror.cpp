#include "core/commands/rack_mirror.h"

#include "core/model/comparison.h"
#include "core/model/recall.h"
#include "core/rack/rack.h"
#include "core/rack/state_capture.h"

#include <QDeadlineTimer>

namespace rackpanel {

bool PresetSummary::isKnown(const QSet<QString> &unknownDevices) const
{
    return std::ranges::none_of(devices,
                                [&](const QString &id) { return unknownDevices.contains(id); });
}

QSet<QString> devicesOfUnknownState(const RackState &rack)
{
    QSet<QString> unknown;
    for (const QString &id : rack.devices.keys()) {
        if (!rack.unknownStateReasons({id}).isEmpty())
            unknown << id;
    }
    return unknown;
}

RackMirror::RackMirror(Rack &rack) : m_rack(rack), m_presets(rack.presets().index())
{
    m_nextTurn.setSingleShot(true);
    m_nextTurn.callOnTimeout(this, [this] {
        if (!proceed())
            return;
        m_changes.affectsPresets = true;
        emit changed();
    });
    const auto allChanged = [this] {
        m_changes.isAll = true;
        emit changed();
    };
    connect(&rack, &Rack::configChanged, this, allChanged);
    connect(&rack.presets(), &PresetCache::changed, this, allChanged);
    connect(&rack, &Rack::deviceChanged, this, [this](const QString &id) {
        m_changes.devices << id;
        m_changes.affectsPresets = true;
        emit changed();
    });
}

RackMirror::Changes RackMirror::update()
{
    Changes changes = std::exchange(m_changes, {});
    if (changes.isAll) {
        m_state = captureState(m_rack);
        m_nextTurn.stop();
        m_presets = m_rack.presets().index();
        m_next.clear();
        proceed();
        return {.isAll = true};
    }
    changes.devices.removeIf(
        [this](const QString &id) { return !m_state.devices.contains(id) || !m_rack.device(id); });
    for (const QString &id : std::as_const(changes.devices))
        m_state.devices[id] = captureDevice(m_rack, id);
    return changes;
}

bool RackMirror::proceed()
{
    constexpr qsizetype leastPerTurn = 8;
    const QDeadlineTimer turn(2ms, Qt::PreciseTimer);
    for (qsizetype count = 0; m_next.size() < m_presets.entries().size(); ++count) {
        if (count >= leastPerTurn && turn.hasExpired()) {
            m_nextTurn.start(0);
            return false;
        }
        const PresetIndex::Entry &entry = m_presets.entries()[m_next.size()];
        const Result<Request> request =
            entry.preset ? recallRequest(*entry.preset, m_rack.config(), &m_presets)
                         : entry.preset.error();
        PresetSummary &summary =
            m_next.emplace_back(PresetSummary{entry.name, request.error().text, entry.place.group,
                                              entry.preset && entry.preset->confirm});
        if (request) {
            summary.isSequence = request->sequence.has_value();
            summary.changes = lastingChanges(*request);
            summary.changes.squeeze();
            const QList<Change> all = request->allChanges();
            std::ranges::copy_if(all, std::back_inserter(summary.settings), &Change::isSetting);
            summary.devices = devicesOf(all);
            summary.devices.squeeze();
        }
        // Replace the old summary now if possible, so that both are not in memory.
        if (const qsizetype place = m_next.size() - 1; m_all.value(place).name == summary.name)
            m_all[place] = summary;
    }
    m_all = std::exchange(m_next, {});
    return true;
}

} // namespace rackpanel
