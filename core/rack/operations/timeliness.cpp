#include "core/rack/operations/timeliness.h"

#include "core/base/text.h"

namespace rackpanel {

void Timeliness::stamp(Origin &origin)
{
    origin.askedAt = origin.askedAt.value_or(m_stalls.arrival());
    origin.queuedAt = origin.queuedAt.value_or(m_clock.now());
}

QString Timeliness::staleReason(const Origin &origin)
{
    const Duration askedAt = origin.askedAt.value_or(m_clock.now());
    if (m_stalls.isStale(askedAt))
        return m_stalls.staleReason();
    const Duration transit = origin.queuedAt.value_or(askedAt) - askedAt;
    if (origin.hasTimedTransit() && (origin.mayBeOld || transit > longestTransit))
        return Text::tr(
            "The request was too long on its way, and was dropped. Look, and try again.");
    if (origin.mayBeOld)
        return Text::tr("The broker or the network was slow just then, so it may be old.");
    return {};
}

QString Timeliness::overdueReason(const Request &request, const Change &change,
                                  Duration waitingSince) const
{
    const bool isOverdue = request.origin.isNetwork() && request.stepOf == 0
                           && !change.switchesOff()
                           && m_clock.now() - longestQueueing > waitingSince;
    return isOverdue ? Text::tr("It had waited too long for its turn.") : QString();
}

} // namespace rackpanel
