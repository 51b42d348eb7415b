#pragma once

#include "core/base/clock.h"
#include "core/device/requester.h"

#include <QHash>
#include <QString>

namespace rackpanel {

class ActivityLog;

/// Logs failures that a network client can cause at any rate, without flooding the activity log.
/// Each text is logged at most once a minute, and the total per minute is capped.
class ThrottledLog
{
public:
    ThrottledLog(ActivityLog &log, const Clock &clock) : m_log(log), m_clock(clock) {}

    void add(const QString &text, const Requester &by = {});

private:
    ActivityLog &m_log;
    const Clock &m_clock;
    QHash<QString, Duration> m_told;
};

} // namespace rackpanel
