#pragma once

#include "core/automation/manual_changes.h"
#include "core/automation/schedule_record.h"
#include "core/commands/flood_guard.h"
#include "core/rack/rack.h"

namespace rackpanel {

/// The single entry point for commands from outside: windows, rackctl, HTTP, MQTT and Videohub.
///
/// A way in parses a command into a Request with an Origin, and calls submit(). If the command may
/// name labels or presets that a script has just written, it calls admit() before it parses. A
/// window and a Videohub client give numbers from the state that they were sent, and do not.
class Dispatcher : public QObject
{
    Q_OBJECT

public:
    struct Arrival
    {
        Origin origin;
        /// The presets that the command names, if it names any.
        PresetCache *presets = nullptr;
        /// Needed only if the origin is rate-limited.
        FloodGuard::Message message;
    };
    /// Unless `staleReason` is empty, the command is too late to change anything.
    using Admitted = std::function<void(const Origin &origin, const QString &staleReason)>;

    explicit Dispatcher(
        Rack &rack, WallClock now = [] { return QDateTime::currentDateTime(); });

    Rack &rack() const { return m_rack; }
    ScheduleRecord &schedule() { return m_schedule; }

    /// Waits a moment until the files have been read afresh, since a script may just have edited
    /// them. `admitted` runs once, unless `context` is gone or the command is dropped in a flood.
    void admit(Arrival arrival, QObject *context, const Admitted &admitted);
    /// See Rack::submit(). Returns 0 if the request is dropped in a flood, and never finishes.
    quint64 submit(Request request, QObject *context, const Rack::Finished &finished,
                   Rack::Await await = Rack::Await::End);

signals:
    /// `count` commands were dropped in the last second.
    void flooded(int count, const QString &reason);

private:
    Rack &m_rack;
    ScheduleRecord m_schedule;
    ManualChanges m_manualChanges{m_rack, m_schedule};
    FloodGuard m_floods;
};

} // namespace rackpanel
