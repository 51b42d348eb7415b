#include "core/commands/dispatcher.h"

namespace rackpanel {

Dispatcher::Dispatcher(Rack &rack, WallClock now)
    : m_rack(rack),
      m_schedule(rack.document().path(), rack.document().disk(), rack.clock(), std::move(now)),
      m_floods(rack)
{
    connect(&m_floods, &FloodGuard::dropped, this, &Dispatcher::flooded);
    connect(&rack.document().writer(), &RoomWriter::written, this,
            [this](const Plan &plan, bool isApplied) {
                if (isApplied && plan.isRestore)
                    m_schedule.setPaused(m_rack.config().schedule, true, {});
            });
}

void Dispatcher::admit(Arrival arrival, QObject *context, const Admitted &admitted)
{
    m_rack.timeliness().stamp(arrival.origin);
    if (arrival.origin.isRateLimited() && !m_floods.fitsRate(arrival.message, arrival.origin))
        return;
    m_rack.withFreshFiles(arrival.presets, context,
                          [&rack = m_rack, origin = arrival.origin, admitted](Duration) {
                              admitted(origin, rack.timeliness().staleReason(origin));
                          });
}

quint64 Dispatcher::submit(Request request, QObject *context, const Rack::Finished &finished,
                           Rack::Await await)
{
    if (request.origin.isRateLimited() && !m_floods.fitsQueues(request))
        return 0;
    return m_rack.submit(std::move(request), context, finished, await);
}

} // namespace rackpanel
