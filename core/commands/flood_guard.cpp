#include "core/commands/flood_guard.h"

#include "core/base/text.h"
#include "core/rack/rack.h"

namespace rackpanel {

FloodGuard::FloodGuard(Rack &rack)
    : m_rack(rack), m_report(rack.clock().createTimer([this] {
          emit dropped(std::exchange(m_dropped, 0),
                       tr("Commands came faster than %1 a second, or than a device takes them. "
                          "Some were dropped.")
                           .arg(perSecond));
      }))
{
    connect(&rack, &Rack::configChanged, this, [this] { m_parsed.clear(); });
    connect(&rack.presets(), &PresetCache::changed, this, [this] { m_parsed.clear(); });
    connect(&rack, &Rack::started, this, [this](quint64, const Request &request) {
        countWaiting(request, 1);
        const QList<Change> changes = request.allChanges();
        forgetOffs(request.sequence || std::ranges::any_of(changes, &Change::mayPowerOn),
                   std::ranges::any_of(changes, [](const Change &change) {
                       return change.as<Route>() && !change.switchesOff();
                   }));
    });
    connect(&rack, &Rack::finished, this,
            [this](const Report &report) { countWaiting(report.request, -1); });
    connect(&rack, &Rack::moved, this, [this](const QString &id, const Movement &movement) {
        const bool isOutput = m_rack.device(id)->model().isSwitcher();
        if (movement.to != 0)
            forgetOffs(!isOutput, isOutput);
    });
}

bool FloodGuard::fitsRate(const Message &message, const Origin &origin)
{
    constexpr qsizetype mostRemembered = 1000;
    const auto isStopped = [&message](const RunningSequence &each) {
        return sameName(each.name, message.stops);
    };
    if (hasRoomInRate() || std::ranges::any_of(m_rack.sequencer().running(), isStopped))
        return true;
    if (m_parsed.size() > mostRemembered)
        m_parsed.clear();
    if (message.parse && !m_parsed.contains(message.identity)) {
        const Result<Request> request = message.parse();
        m_parsed[message.identity] = request ? offOf(*request) : std::nullopt;
    }
    return takesOverLimit(message.parse ? m_parsed[message.identity] : std::nullopt, origin);
}

bool FloodGuard::fitsQueues(const Request &request)
{
    const auto isFull = [this](const QString &id) {
        return m_waiting.value(id) >= maxWaitingPerDevice;
    };
    return std::ranges::none_of(devicesOf(request.changes), isFull)
           || takesOverLimit(offOf(request), request.origin);
}

std::optional<FloodGuard::Off> FloodGuard::offOf(const Request &request)
{
    if (!request.switchesOff())
        return std::nullopt;
    if (!request.via.isEmpty())
        return Off(false, request.via);
    const Change &first = request.changes.first();
    return Off(first.as<Route>() != nullptr, first.device + ' ' + num(first.number));
}

bool FloodGuard::hasRoomInRate()
{
    constexpr Duration share = Duration(1s) / perSecond;
    const Duration now = m_rack.clock().now();
    const Duration paid = std::max(m_paidUntil, now) + share;
    if (paid > now + burst * share)
        return false;
    m_paidUntil = paid;
    return true;
}

bool FloodGuard::takesOverLimit(const std::optional<Off> &off, const Origin &origin)
{
    // In a flood, admit the same switch-off command once a second. `time == last` lets a command
    // that got past the rate limit also pass the limit per device.
    const Duration time = origin.queuedAt.value_or(m_rack.clock().now());
    if (const Duration last = off ? m_recentOffs.value(*off, time) : time;
        off && (time == last || time - last > 1s)) {
        m_recentOffs[*off] = time;
        return true;
    }
    if (++m_dropped == 1)
        m_report->start(1s);
    return false;
}

void FloodGuard::countWaiting(const Request &request, int count)
{
    if (request.origin.isRateLimited() && request.stepOf == 0) {
        for (const QString &id : devicesOf(request.changes))
            m_waiting[id] += count;
    }
}

void FloodGuard::forgetOffs(bool relays, bool outputs)
{
    m_recentOffs.removeIf([=](const auto &each) { return each.key().first ? outputs : relays; });
}

} // namespace rackpanel
