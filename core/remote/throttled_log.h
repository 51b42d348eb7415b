#pragma once

#include "core/base/clock.h"
#include "core/device/requester.h"

#include <QHash>
#include <QString>

namespace rackpanel {

class ActivityLog;

/// Failures that a network client can cause at any rate. They must not flood the activity log, so
/// within a minute each is told once, and only so many are.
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
