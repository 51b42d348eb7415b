#pragma once

#include "core/device/detector.h"

#include <QPointer>

namespace rackpanel {

class Rack;

/// A detection on a port that the rack may be using. Its line is closed for as long as this lives.
class PortSearch
{
public:
    PortSearch(Rack &rack, const QString &port);
    ~PortSearch();
    Q_DISABLE_COPY_MOVE(PortSearch)

    Detector &detector() const { return *m_detector; }

private:
    Rack &m_rack;
    QPointer<Line> m_lent;
    std::unique_ptr<Detector> m_detector;
};

} // namespace rackpanel
