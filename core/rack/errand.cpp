#include "core/rack/errand.h"

namespace rackpanel {

Errand::Errand(quint64 operation, const Request &request)
    : m_report{.operation = operation, .request = request},
      m_lastOnWire(request.askedAt.value_or(Duration::max()))
{
    for (const Change &change : request.changes)
        addImplied(change);
}

Report Errand::report() const
{
    Report asked = m_report;
    asked.items.resize(request().changes.size());
    return asked;
}

void Errand::addImplied(const Change &change)
{
    m_byDevice[change.device] << size();
    m_report.items.append({change});
    m_ended << false;
    ++m_open;
    m_openOffs += change.isRelayOff() ? 1 : 0;
}

void Errand::amend(qsizetype item, const Action &action, const QString &caution)
{
    m_openOffs -= change(item).isRelayOff() ? 1 : 0;
    m_report.items[item].change.action = action;
    m_openOffs += change(item).isRelayOff() ? 1 : 0;
    if (!caution.isEmpty())
        m_cautions[item] = caution;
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
    if (outcome.confirmed() && outcome.text.isEmpty() && m_cautions.contains(item))
        m_report.items[item].outcome.text = m_cautions[item];
    --m_open;
    if (change(item).isRelayOff()) {
        --m_openOffs;
        m_hasFailedOffs |= !outcome.confirmed() && outcome.kind != Outcome::Kind::Locked;
    }
}

} // namespace rackpanel
