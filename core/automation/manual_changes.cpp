#include "core/automation/manual_changes.h"

#include "core/device/relay_card.h"
#include "core/model/recall.h"
#include "core/rack/rack.h"

namespace rackpanel {

namespace {

/// Empty for a change that moves nothing.
std::optional<int> stateAfter(const Change &change)
{
    if (const auto *route = change.as<Route>())
        return route->input;
    if (change.isRelayOff() || change.mayPowerOn())
        return change.mayPowerOn() ? 1 : 0;
    return std::nullopt;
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
                for (const Change &relay :
                     m_isNeeded &&isApplied ? plan.needsOff : QList<Change>()) {
                    noteSet(relay.channelId(), 0);
                    saveSoon();
                }
            });
    connect(&rack, &Rack::moved, this, &ManualChanges::onMoved);
    connect(&rack, &Rack::deviceChanged, this, [this](const QString &id) {
        // Deferred, since a device reports a frame's channels one by one.
        if (m_isNeeded) {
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
    m_isNeeded = hasLateEntries(config.schedule);
    if (m_rack.document().trouble().isEmpty()
        && m_record.channels().removeIf([&](const auto &each) {
               return !m_isNeeded || !config.device(each.key().first);
           }) > 0)
        saveSoon();
    for (const DeviceConfig *device : m_isNeeded ? config.devices() : QList<const DeviceConfig *>())
        m_changed << device->id;
    m_looking->start({});
}

void ManualChanges::onStarted(quint64 operation, const Request &request)
{
    if (!m_isNeeded || !request.origin.countsAsByHand())
        return;
    for (const Change &change : netChanges(request)) {
        if (change.as<FactoryReset>()) {
            for (const int relay : k8090::allRelays.numbers())
                noteSet({change.device, relay}, 0);
            saveSoon(operation);
        }
        if (const std::optional<int> state = stateAfter(change)) {
            m_replaced[operation][change.channelId()] =
                m_record.channels().value(change.channelId());
            noteSet(change.channelId(), *state);
            saveSoon(operation);
        }
    }
}

void ManualChanges::onFinished(const Report &report)
{
    ScheduleRecord::Channels failed = m_replaced.take(report.operation);
    if (failed.isEmpty() || !m_isNeeded)
        return;
    // A wish to switch off counts even if it has failed.
    for (const auto &[change, outcome] : report.items) {
        const std::optional<int> state = stateAfter(change);
        if (state && (outcome.confirmed() || change.isRelayOff())) {
            failed.remove(change.channelId());
            if (!report.request.sequence && outcome.confirmed())
                noteSet(change.channelId(), *state);
        }
    }
    for (const auto &[id, before] : failed.asKeyValueRange()) {
        StoredSchedule::Channel &channel = m_record.channels()[id];
        channel = {channel.lastKnown, before.setAt, before.setTo};
    }
    saveSoon(report.operation);
}

void ManualChanges::onMoved(const QString &id, const Movement &movement)
{
    if (!m_isNeeded || movement.cause == Movement::Cause::WhileOffline)
        return;
    m_record.channels()[{id, movement.number}].lastKnown =
        movement.timed ? std::nullopt : std::optional(movement.to);
    if (movement.cause == Movement::Cause::FrontPanel)
        noteSet({id, movement.number}, movement.to);
    else if (movement.to == 1 && qobject_cast<const RelayCard *>(m_rack.device(id)))
        m_poweringUntil = m_rack.clock().now() + 2min;
    saveSoon(movement.operation);
}

void ManualChanges::findUnseenChanges()
{
    for (const QString &id : std::exchange(m_changed, {})) {
        const Device *device = m_rack.device(id);
        const auto *card = qobject_cast<const RelayCard *>(device);
        if (!device || !m_isNeeded)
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
                noteSet({id, number}, *state);
            if (before != known)
                saveSoon();
        }
    }
}

void ManualChanges::noteSet(const ChannelId &channel, int state)
{
    StoredSchedule::Channel &note = m_record.channels()[channel];
    note.setAt = m_record.now().toMSecsSinceEpoch();
    note.setTo = state;
}

void ManualChanges::saveSoon(quint64 operation)
{
    // A sequence that repeats may move something every second, and must not wear out an SD card.
    const Duration pause = m_rack.sequencer().isRepeatingStep(operation) ? Duration(1min) : 200ms;
    if (const Duration due = m_rack.clock().now() + pause; !m_saveAt || due < *m_saveAt) {
        m_saveAt = due;
        m_saving->start(pause);
    }
}

QList<Change> setByHandSince(const QDateTime &time, ScheduleRecord &record, const RackConfig &rack)
{
    QList<Change> changes;
    for (const auto &[id, channel] : std::as_const(record.channels()).asKeyValueRange()) {
        if (const DeviceConfig *device = rack.device(id.first);
            device && channel.setAt >= time.toMSecsSinceEpoch())
            changes.append({device->id, id.second,
                            device->model->isSwitcher() ? Action(Route{channel.setTo})
                                                        : SwitchRelay{channel.setTo == 1}});
    }
    return changes;
}

} // namespace rackpanel
