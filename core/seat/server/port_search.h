#pragma once

#include "core/device/detector.h"

#include <QPointer>

namespace rackpanel {

class Rack;

/// Detects devices on a port. If the rack uses that port, its line stays closed meanwhile.
class PortSearch
{
public:
    PortSearch(Rack &rack, const QString &port, Detector::Scope scope);
    ~PortSearch();
    Q_DISABLE_COPY_MOVE(PortSearch)

    Detector &detector() const { return *m_detector; }

private:
    Rack &m_rack;
    QPointer<Line> m_lent;
    std::unique_ptr<Detector> m_detector;
};

} // namespace rackpanel
