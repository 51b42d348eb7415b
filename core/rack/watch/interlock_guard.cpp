#include "core/rack/watch/interlock_guard.h"

#include "core/device/relay_card.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {

InterlockGuard::InterlockGuard(Rack &rack)
    : QObject(&rack), m_rack(rack), m_later(rack.clock().createTimer([this] {
          for (const QString &id : std::exchange(m_doubtful, {}))
              inspect(id, true);
      }))
{
    connect(&rack, &Rack::relaysReported, this, &InterlockGuard::inspect);
    connect(&rack, &Rack::configChanged, this, [this] {
        for (const DeviceConfig *device : m_rack.config().devices())
            inspect(device->id, false);
    });
}

void InterlockGuard::inspect(const QString &id, bool isLiveChange)
{
    const auto *card = qobject_cast<const RelayCard *>(m_rack.device(id));
    const DeviceConfig *config = m_rack.config().device(id);
    if (!card || !config)
        return;
    if (isLiveChange && m_rack.stalls().isRecovering()) {
        m_doubtful << id;
        m_doubtful.removeDuplicates();
        m_later->start(100ms);
        return;
    }
    const ChannelSet reported = m_reported.take(id);
    // A copy, since submitting a request can change the configuration.
    for (const Interlock &group : QList(m_rack.document().rulesOf(*config).interlocks)) {
        const ChannelSet on = card->relaysOn() & group.relays;
        if (on.numbers().size() < 2)
            continue;
        m_reported[id] = m_reported[id] | on;
        if (reported.containsAll(on))
            continue;
        const QString text = (isLiveChange ? tr("Alarm: %1 went on together, though they are "
                                                "interlocked. They are being switched off.")
                                           : tr("Alarm: %1 were found on together, though they are "
                                                "interlocked. Switch them off."))
                                 .arg(namesText(channelsOf(id, on), m_rack.config()));
        if (isLiveChange)
            switchOff(id, group.relays);
        raiseAlert(m_rack, {text});
        m_rack.activity().add({.kind = Activity::Kind::Alarm, .text = text, .device = id});
    }
}

void InterlockGuard::switchOff(const QString &id, ChannelSet group)
{
    m_rack.submit({.changes = changesFor(id, group, SwitchRelay{false}),
                   .kind = Request::Kind::Bulk,
                   .origin = {.kind = Origin::Kind::Automation,
                              .by = tr("interlock"),
                              .askedAt = m_rack.clock().now()}});
}

} // namespace rackpanel
