#include "core/rack/errand.h"

namespace rackpanel {

Errand::Errand(quint64 operation, const Request &request)
    : m_report{.operation = operation, .request = request},
      m_ended(request.changes.size(), false),
      m_open(request.changes.size())
{
    for (const Change &change : request.changes) {
        m_byDevice[change.device] << m_report.items.size();
        m_report.items.append({change});
        m_openOffs += change.isOff() ? 1 : 0;
    }
}

const Outcome *Errand::outcome(qsizetype item) const
{
    return m_ended.at(item) ? &m_report.items.at(item).outcome : nullptr;
}

void Errand::end(qsizetype item, const Outcome &outcome)
{
    if (std::exchange(m_ended[item], true))
        return;
    m_report.items[item].outcome = outcome;
    --m_open;
    if (change(item).isOff()) {
        --m_openOffs;
        m_hasFailedOffs |= !outcome.confirmed() && outcome.kind != Outcome::Kind::Locked;
    }
}

} // namespace rackpanel
