#pragma once

#include "core/link/line_health.h"
#include "core/link/traffic.h"
#include "core/model/activity.h"
#include "core/model/alert.h"
#include "core/model/running_sequence.h"
#include "core/model/schedule_state.h"
#include "core/model/state.h"
#include "core/model/undo_request.h"
#include "core/room/plan.h"

/// Lists the fields of a message for the socket. It stops compiling if one is left out.
#define RACKPANEL_FIELDS(...)                                                                      \
    static constexpr const char *fieldNames = #__VA_ARGS__;                                        \
    static auto fieldsOf(auto &record)                                                             \
    {                                                                                              \
        auto &[__VA_ARGS__] = record;                                                              \
        return std::tie(__VA_ARGS__);                                                              \
    }

/// The messages between a seat and its rack. Within one process they are not serialised.
namespace rackpanel {

/// What a seat can ask for. Each request is answered once. To add one, list it in SeatRequest and
/// give it a serve() in server/seat_session.cpp. A stale request is refused, unless it declares
/// mayRunLate.
namespace requests {

/// Reloads the rack file. A seat's first Refresh also subscribes it to the state and all changes.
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

/// Applies an edit, unless the room is no longer the one that it was planned for.
struct Store
{
    Plan plan;
    bool isDryRun = false;
    RACKPANEL_FIELDS(plan, isDryRun)
};

struct Lock
{
    QString device;
    ChannelSet numbers;
    bool locked = true;
    RACKPANEL_FIELDS(device, numbers, locked)
};

/// See CardMemory::keep().
struct KeepSettings
{
    QString device;
    RACKPANEL_FIELDS(device)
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

/// Operates a simulated device's front panel, jumper or cable.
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
    bool triesAllProtocols = false;
    RACKPANEL_FIELDS(port, triesAllProtocols)
};

/// See Rack::setClosing().
struct SetClosing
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

/// See ScheduleRecord::putOff().
struct PutOff
{
    QDateTime time;
    std::chrono::minutes delay{};
    RACKPANEL_FIELDS(time, delay)
};

/// Clears one alert, or all if `id` is empty.
struct ClearAlerts
{
    std::optional<int> id;
    RACKPANEL_FIELDS(id)
};

/// Asks the holder to test a login to an MQTT broker.
struct TryBroker
{
    BrokerLogin login;
    /// Overrides the login's password file.
    std::optional<QString> password;
    RACKPANEL_FIELDS(login, password)
};

} // namespace requests

using SeatRequest =
    std::variant<requests::Refresh, Request, UndoRequest, requests::Read, requests::Store,
                 requests::Lock, requests::Reconnect, requests::Health, requests::Touch,
                 requests::Listen, requests::Search, requests::SetClosing, requests::Stop,
                 requests::Pause, requests::PutOff, requests::TryBroker, requests::ClearAlerts,
                 requests::KeepSettings>;

struct SeatCall
{
    quint64 id = 0;
    /// The revision of the last events::Layout that the seat received.
    quint64 revision = 0;
    Origin origin;
    SeatRequest request;
};

/// What the holder sends to a seat.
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

/// The activity from before the seat connected.
struct Backlog
{
    QString logPath;
    QList<Activity> entries;
    RACKPANEL_FIELDS(logPath, entries)
};

/// The progress of the latest request. A total of 0 means that the rack is idle.
struct Progress
{
    qint64 ended = 0;
    qint64 total = 0;
    RACKPANEL_FIELDS(ended, total)
};

struct Steps
{
    UndoStep undo;
    UndoStep redo;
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

/// See Plan::renumbered. A Layout follows.
struct Renumbered
{
    QStringList devices;
    RACKPANEL_FIELDS(devices)
};

struct SearchProgress
{
    int step = 0;
    int steps = 0;
    QString text;
    RACKPANEL_FIELDS(step, steps, text)
};

/// A Store was planned for a room that has changed since.
struct StalePlan
{
};

struct Answer
{
    quint64 call = 0;
    /// Why it was not done, or may not have been.
    QString error;
    std::variant<std::monostate, Report, UndoResult, StalePlan, Saved, LineHealth,
                 QList<DetectedDevice>>
        value;
    RACKPANEL_FIELDS(call, error, value)
};

/// The state of the seat's connection to the holder. The SeatTransport generates this event.
struct Contact
{
    enum class Kind {
        Good,
        Silent, ///< the holder may still answer
        Ended,  ///< pending calls will never be answered
    };

    Kind kind = Kind::Good;
    /// "rackctl (process 4711)"; empty if this process is the holder.
    QString holder;
    /// The holder's program name, such as "rackctl".
    QString program;
    /// The reason, unless `kind` is Good.
    QString trouble;
    RACKPANEL_FIELDS(kind, holder, program, trouble)
};

} // namespace events

using SeatEvent =
    std::variant<events::Layout, DeviceState, events::Backlog, Activity, events::Progress, Report,
                 events::Steps, ServiceState, Traffic, events::SearchProgress, events::Answer,
                 events::Contact, events::Sequences, ScheduleState, events::Alerts,
                 events::Renumbered>;

} // namespace rackpanel
