#pragma once

#include "core/link/line_health.h"
#include "core/link/traffic.h"
#include "core/model/activity.h"
#include "core/model/alert.h"
#include "core/model/running_sequence.h"
#include "core/model/schedule_state.h"
#include "core/model/state.h"
#include "core/model/undo_request.h"

/// Lists the fields of a message for the socket. It stops compiling if one is left out.
#define RACKPANEL_FIELDS(...)                                                                      \
    static constexpr const char *fieldNames = #__VA_ARGS__;                                        \
    static auto fieldsOf(auto &record)                                                             \
    {                                                                                              \
        auto &[__VA_ARGS__] = record;                                                              \
        return std::tie(__VA_ARGS__);                                                              \
    }

/// All that passes between a seat and its rack. Within one process these values are handed over as
/// they are.
namespace rackpanel {

/// What a seat can ask for. Each is answered once. A new one goes here and into SeatRequest, and
/// gets a serve() in server/seat_session.cpp. One that comes too late is refused, unless it says
/// that it may run late.
namespace requests {

/// Takes in the rack file. The first also has the whole state told, and every change after it.
struct Refresh
{
    static constexpr bool mayRunLate = true;
};

struct Read
{
    static constexpr bool mayRunLate = true;
    QStringList ids;
    ReadDepth depth = ReadDepth::State;
    RACKPANEL_FIELDS(ids, depth)
};

/// Replaces the rack file, unless that has changed since the query's revision.
struct Store
{
    RackConfig config;
    RACKPANEL_FIELDS(config)
};

/// Puts the rack as it runs in place of an unreadable file.
struct Restore
{
};

struct Lock
{
    QString device;
    ChannelSet numbers;
    bool locked = true;
    RACKPANEL_FIELDS(device, numbers, locked)
};

struct Reconnect
{
    QString device;
    RACKPANEL_FIELDS(device)
};

struct Health
{
    static constexpr bool mayRunLate = true;
    QString device;
    RACKPANEL_FIELDS(device)
};

/// A hand on a simulated device.
struct Touch
{
    enum class Part { Route, Button, Jumper, Cable };

    QString device;
    Part part = Part::Cable;
    /// An output or a button.
    int number = 0;
    /// An input, or else 1 for down, set or plugged in.
    int value = 0;
    RACKPANEL_FIELDS(device, part, number, value)
};

struct Listen
{
    static constexpr bool mayRunLate = true;
    bool toTraffic = false;
    RACKPANEL_FIELDS(toTraffic)
};

/// Ends this seat's earlier search, and starts one unless `port` is empty.
struct Search
{
    QString port;
    RACKPANEL_FIELDS(port)
};

/// See SendGuard::setClosing().
struct WindDown
{
    static constexpr bool mayRunLate = true;
    bool closing = false;
    RACKPANEL_FIELDS(closing)
};

/// Ends a running sequence.
struct Stop
{
    static constexpr bool mayRunLate = true;
    quint64 operation = 0;
    RACKPANEL_FIELDS(operation)
};

struct Pause
{
    bool paused = true;
    RACKPANEL_FIELDS(paused)
};

/// Leaves out the schedule's next run, if that is still the one at `time`.
struct Skip
{
    QDateTime time;
    RACKPANEL_FIELDS(time)
};

/// Without an id, all.
struct ClearAlerts
{
    std::optional<int> id;
    RACKPANEL_FIELDS(id)
};

/// Has the holder log in to an MQTT broker, and leave again.
struct TryBroker
{
    BrokerLogin login;
    /// In place of the login's file.
    std::optional<QString> password;
    RACKPANEL_FIELDS(login, password)
};

} // namespace requests

using SeatRequest =
    std::variant<requests::Refresh, Request, UndoRequest, requests::Read, requests::Store,
                 requests::Restore, requests::Lock, requests::Reconnect, requests::Health,
                 requests::Touch, requests::Listen, requests::Search, requests::WindDown,
                 requests::Stop, requests::Pause, requests::Skip, requests::TryBroker,
                 requests::ClearAlerts>;

struct SeatCall
{
    quint64 id = 0;
    /// Of the rack file, as the seat last heard.
    quint64 revision = 0;
    Origin origin;
    SeatRequest request;
};

/// What a seat is told.
namespace events {

/// The rack file has changed, or the seat is new.
struct Layout
{
    quint64 revision = 0;
    RackConfig config;
    /// Why the file on disk cannot be read just now.
    QString fileTrouble;
    QList<DeviceState> devices;
    RACKPANEL_FIELDS(revision, config, fileTrouble, devices)
};

/// What happened before the seat came.
struct Backlog
{
    QString logPath;
    QList<Activity> entries;
    RACKPANEL_FIELDS(logPath, entries)
};

/// Of the latest request. With a total of 0, the rack is idle.
struct Progress
{
    qint64 ended = 0;
    qint64 total = 0;
    RACKPANEL_FIELDS(ended, total)
};

/// What the next undo and redo would take back or repeat; empty if there is none.
struct Steps
{
    QString undo;
    QString redo;
    RACKPANEL_FIELDS(undo, redo)
};

struct Sequences
{
    QList<RunningSequence> running;
    RACKPANEL_FIELDS(running)
};

struct Alerts
{
    /// Oldest first.
    QList<Alert> all;
    RACKPANEL_FIELDS(all)
};

/// The holder is waiting for its disk, and will answer.
struct StillSaving
{
};

struct SearchProgress
{
    int step = 0;
    int steps = 0;
    QString text;
    RACKPANEL_FIELDS(step, steps, text)
};

/// A Store came too late, and the seat has been told what is there now.
struct Overtaken
{
};

struct Answer
{
    quint64 call = 0;
    /// Why it was not done, or may not have been.
    QString error;
    std::variant<std::monostate, Report, UndoResult, Overtaken, QString, LineHealth,
                 QList<DetectedDevice>>
        value;
    RACKPANEL_FIELDS(call, error, value)
};

/// How the seat stands with the rack's holder. It comes from the channel itself.
struct Contact
{
    enum class Kind {
        Good,
        Silent, ///< it may yet answer
        Ended,  ///< what was asked will never be answered
    };

    Kind kind = Kind::Good;
    /// "rackctl (process 4711)"; empty if this process is the holder.
    QString holder;
    /// "rackctl"
    QString program;
    /// Unless it is good.
    QString trouble;
    RACKPANEL_FIELDS(kind, holder, program, trouble)
};

} // namespace events

using SeatEvent =
    std::variant<events::Layout, DeviceState, events::Backlog, Activity, events::Progress, Report,
                 events::Steps, ServiceState, Traffic, events::SearchProgress, events::Answer,
                 events::Contact, events::Sequences, ScheduleState, events::Alerts,
                 events::StillSaving>;

} // namespace rackpanel
