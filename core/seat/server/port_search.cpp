#include "core/seat/server/port_search.h"

#include "core/rack/rack.h"

namespace rackpanel {

PortSearch::PortSearch(Rack &rack, const QString &port, Detector::Scope scope)
    : m_rack(rack), m_detector(std::make_unique<Detector>(port, scope))
{
    for (Line *line : rack.lines()) {
        // A line that is already closed belongs to another seat's search, which will reopen it.
        if (samePort(line->name(), port) && line->state() != Line::State::Closed) {
            m_lent = line;
            line->close();
        }
    }
}

PortSearch::~PortSearch()
{
    m_detector.reset();
    if (m_lent && m_rack.lines().contains(m_lent))
        m_lent->open();
}

} // namespace rackpanel
