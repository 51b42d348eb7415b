#include "core/rack/watch/relay_watch.h"

#include "core/device/relay_card.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {
namespace {

/// For the card's own timer, which counts whole seconds and takes a moment to report.
constexpr Duration limitSlack = 2s;

} // namespace

RelayWatch::RelayWatch(Rack &rack)
    : QObject(&rack), m_rack(rack), m_timer(rack.clock().createTimer([this] { inspectAll(); }))
{
    connect(&rack, &Rack::configChanged, this, [this] { takeInLimits(true); });
    // Deferred, since a status counts as current only after it has been matched to its query.
    connect(&rack, &Rack::relaysReported, this, [this] { m_timer->start({}); });
    takeInLimits(false);
}

void RelayWatch::takeInLimits(bool bindsNow)
{
    const QMap<QString, Card> before = std::exchange(m_cards, {});
    QList<Change> timers;
    for (const DeviceConfig *config : m_rack.config().devices()) {
        const auto *card = qobject_cast<const RelayCard *>(m_rack.device(config->id));
        if (!card)
            continue;
        Card &known = m_cards[config->id] = before.value(config->id);
        const QMap<int, Limit> old = std::exchange(known.limits, {});
        for (const auto &[relay, length] :
             m_rack.document().rulesOf(*config).limits.asKeyValueRange()) {
            const bool isNew = !old.contains(relay) || length < old[relay].length;
            known.limits[relay] = {length, isNew ? m_rack.clock().now() : old[relay].setAt};
            if (isNew && bindsNow && card->relaysOn().contains(relay))
                timers.append({config->id, relay, StartTimer{.time = length, .isNewLimit = true}});
        }
    }
    m_timer->start({});
    if (!timers.isEmpty())
        m_rack.submit({.changes = timers,
                       .kind = Request::Kind::Bulk,
                       .origin = {Origin::Kind::Automation, tr("a new limit")}});
}

void RelayWatch::inspectAll()
{
    Duration next = Duration::max();
    for (const QString &id : m_cards.keys()) {
        const auto *card = qobject_cast<const RelayCard *>(m_rack.device(id));
        if (!card || !card->isSynchronised())
            continue;
        inspectLosses(*m_rack.config().device(id), *card);
        next = std::min(next, inspectLimits(*m_rack.config().device(id), *card));
    }
    if (next != Duration::max())
        m_timer->start(next - m_rack.clock().now());
}

void RelayWatch::inspectLosses(const DeviceConfig &config, const RelayCard &card)
{
    const ChannelSet lost = card.lostRelays() | card.lostTimers();
    if ((lost - std::exchange(m_cards[config.id].lost, lost)).isEmpty())
        return;
    const QString text = lossText(config.id, lost, !card.relaysOn().isEmpty(), m_rack.config());
    m_rack.activity().add({.kind = Activity::Kind::PowerCut, .text = text, .device = config.id});
    raiseAlert(m_rack, {text});
}

Duration RelayWatch::inspectLimits(const DeviceConfig &config, const RelayCard &card)
{
    Card &known = m_cards[config.id];
    known.overdue = known.overdue & card.relaysOn();
    Duration next = Duration::max();
    for (const auto &[relay, limit] : std::as_const(known.limits).asKeyValueRange()) {
        const std::optional<Duration> since = card.onSince(relay);
        if (!since || known.overdue.contains(relay))
            continue;
        const Duration due = std::max(*since, limit.setAt) + limit.length
                             + (card.runningTimers().contains(relay) ? limitSlack : 0s);
        // Right after a stall, the rack drops whatever is asked.
        if (due > m_rack.clock().now() || m_rack.stalls().isRecovering()) {
            next = std::min(next, std::max(due, m_rack.clock().now() + 10ms));
            continue;
        }
        known.overdue.insert(relay);
        // Not the card's timer, which would switch the relay on if its button has just been let go.
        m_rack.submit({.changes = {{config.id, relay, SwitchRelay{false}}},
                       .origin = {Origin::Kind::Automation, tr("its limit")}});
    }
    return next;
}

} // namespace rackpanel
