#pragma once

#include "core/link/clock.h"
#include "core/rack/timetable.h"

namespace rackpanel {

class Rack;

/// Recalls what the rack's timetable says is due, and warns ahead of what could not be recalled.
class Scheduler : public QObject
{
    Q_OBJECT

public:
    using WallClock = std::function<QDateTime()>;

    explicit Scheduler(Rack &rack, WallClock now = Timetable::localNow);

private:
    void tick();
    void run(const Timetable::Due &due, Duration askedAt);
    void checkPresets();

    Rack &m_rack;
    WallClock m_now;
    std::unique_ptr<Timer> m_timer;
    QStringList m_warnings;
};

/// Each does it in the rack's timetable, and logs it.
Result<> pauseSchedule(Rack &rack, bool paused, const QString &by);
Result<> skipScheduledRun(Rack &rack, const QDateTime &time, const QString &by);

} // namespace rackpanel
