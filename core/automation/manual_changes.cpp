#include "core/automation/manual_changes.h"

#include "core/device/relay_card.h"
#include "core/model/targets.h"
#include "core/rack/rack.h"

namespace rackpanel {

namespace {

Change changeTo(const Device &device, const ChannelId &channel, int state, bool isTimed)
{
    return {channel.first, channel.second,
            device.model().isSwitcher() ? Action(Route{state})
            : isTimed                   ? Action(StartTimer{})
                                        : SwitchRelay{state == 1}};
}

} // namespace

ManualChanges::ManualChanges(Rack &rack, ScheduleRecord &record)
    : m_rack(rack),
      m_record(record),
      m_looking(rack.clock().createTimer([this] { findUnseenChanges(); })),
      m_saving(rack.clock().createTimer([this] {
          m_saveAt.reset();
          m_record.save();
      }))
{
    connect(&rack, &Rack::configChanged, this, &ManualChanges::onConfigChanged);
    connect(&rack, &Rack::started, this, &ManualChanges::onStarted);
    connect(&rack, &Rack::finished, this, &ManualChanges::onFinished);
    // Both relays were off for the rewiring, and an older note would now be about another load.
    connect(&rack.document().writer(), &RoomWriter::written, this,
            [this](const Plan &plan, bool isApplied) {
                if (isApplied && !noteSet(plan.needsOff).isEmpty())
                    saveSoon();
            });
    connect(&rack, &Rack::moved, this, &ManualChanges::onMoved);
    connect(&rack, &Rack::deviceChanged, this, [this](const QString &id) {
        // Deferred, since a device reports a frame's channels one by one.
        if (m_outlastsHolder) {
            m_changed << id;
            m_looking->start({});
        }
    });
    onConfigChanged();
}

ManualChanges::~ManualChanges()
{
    findUnseenChanges();
    if (m_saveAt)
        m_record.save();
}

void ManualChanges::onConfigChanged()
{
    const RackConfig &config = m_rack.config();
    m_outlastsHolder = hasLateEntries(config.schedule);
    if (m_rack.document().trouble().isEmpty())
        m_record.channels().removeIf([&](const auto &each) {
            return !m_outlastsHolder || !config.device(each.key().first);
        });
    for (const DeviceConfig *device : config.devices())
        m_changed << device->id;
    m_looking->start({});
}

void ManualChanges::onStarted(quint64 operation, const Request &request)
{
    // A sequence counts from its start, with all its steps.
    if (!request.origin.countsAsByHand() || request.stepOf != 0)
        return;
    m_replaced[operation] = noteSet(request.allChanges());
    saveSoon();
}

void ManualChanges::onFinished(const Report &report)
{
    ScheduleRecord::Channels failed = m_replaced.take(report.operation);
    if (failed.isEmpty())
        return;
    // A wish to switch off counts even if it has failed.
    for (const auto &[change, outcome] : report.items) {
        if (!outcome.confirmed() && !change.isRelayOff())
            continue;
        for (const ChannelId &id : effectsOf({change}, m_rack.config()).keys())
            failed.remove(id);
        // Only now is it known which way a toggle has gone.
        if (change.isRelayOff() && !report.request.sequence)
            m_record.channels()[change.channelId()].setTo = 0;
    }
    for (const auto &[id, before] : failed.asKeyValueRange()) {
        StoredSchedule::Channel &channel = m_record.channels()[id];
        channel = {channel.lastKnown, before.setAt, before.setTo};
    }
    saveSoon();
}

void ManualChanges::onMoved(const QString &id, const Movement &movement)
{
    const Device *device = m_rack.device(id);
    if (!device || movement.cause == Movement::Cause::WhileOffline)
        return;
    m_record.channels()[{id, movement.number}].lastKnown =
        movement.timed ? std::nullopt : std::optional(movement.to);
    if (movement.cause == Movement::Cause::FrontPanel)
        noteSet({changeTo(*device, {id, movement.number}, movement.to, movement.timed)});
    else if (movement.to == 1 && !device->model().isSwitcher())
        m_poweringUntil = m_rack.clock().now() + 2min;
    saveSoon(movement.operation);
}

void ManualChanges::findUnseenChanges()
{
    for (const QString &id : std::exchange(m_changed, {})) {
        const Device *device = m_rack.device(id);
        const auto *card = qobject_cast<const RelayCard *>(device);
        if (!device || !m_outlastsHolder)
            continue;
        const QList<int> numbers = ChannelSet::upTo(device->model().channels()).numbers();
        // A card with every relay off has most likely been without power. So has a switcher that
        // appears soon after a relay was switched on.
        const auto isOff = [device](int relay) { return device->reading(relay).confirmed == 0; };
        const bool mayHaveLostPower =
            card ? std::ranges::all_of(numbers, isOff) : m_rack.clock().now() < m_poweringUntil;
        for (const int number : numbers) {
            const std::optional<int> state = device->reading(number).confirmed;
            if (!state)
                continue;
            const std::optional<int> known =
                card && card->runningTimers().contains(number) ? std::nullopt : state;
            const std::optional<int> before =
                std::exchange(m_record.channels()[{id, number}].lastKnown, known);
            if (before && before != state && !mayHaveLostPower)
                noteSet({changeTo(*device, {id, number}, *state, !known)});
            if (before != known)
                saveSoon();
        }
    }
}

ScheduleRecord::Channels ManualChanges::noteSet(const QList<Change> &changes)
{
    ScheduleRecord::Channels replaced;
    if (m_rack.config().schedule.isEmpty())
        return replaced;
    const Effects effects = effectsOf(changes, m_rack.config());
    const qint64 now = m_record.now().toMSecsSinceEpoch();
    for (const auto &[id, state] : effects.asKeyValueRange()) {
        StoredSchedule::Channel &note = m_record.channels()[id];
        replaced[id] = std::exchange(note, {note.lastKnown, now, state});
    }
    return replaced;
}

void ManualChanges::saveSoon(quint64 operation)
{
    // A sequence that repeats may move something every second, and must not wear out an SD card.
    const Duration pause = m_rack.sequencer().isRepeatingStep(operation) ? Duration(1min) : 200ms;
    if (const Duration due = m_rack.clock().now() + pause;
        m_outlastsHolder && (!m_saveAt || due < *m_saveAt)) {
        m_saveAt = due;
        m_saving->start(pause);
    }
}

} // namespace rackpanel
