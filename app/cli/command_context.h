#pragma once

#include "app/cli/invocation.h"
#include "core/base/while_alive.h"
#include "core/commands/dispatcher.h"
#include "core/commands/json_form.h"
#include "core/rack/state_capture.h"
#include "core/seat/console.h"

namespace rackpanel::cli {

enum ExitStatus { Success = 0, DeviceFailure = 1, WrongCall = 2 };

/// A running rackctl command: its arguments, its rack and its output.
class CommandContext : public QObject
{
    Q_OBJECT

public:
    enum class Urgency { Switches, CanWait };

    /// `dispatcher` is null for a command that does not open the rack.
    CommandContext(Invocation invocation, Call call, Dispatcher *dispatcher, Console &console);
    void start();

    const Invocation &invocation() const { return m_invocation; }
    const QStringList &arguments() const { return m_invocation.arguments; }
    const std::optional<QByteArray> &input() const { return m_call.input; }
    Dispatcher &dispatcher() const { return *m_dispatcher; }
    Rack &rack() const { return m_dispatcher->rack(); }
    const RackConfig &config() const { return rack().config(); }
    RackState state() const { return captureState(rack()); }
    const Origin &origin() const { return m_origin; }
    /// The rack file's path as the caller spelt it.
    RackPath rackPath() const { return RackPath::of(m_call.target); }
    /// The presets beside the caller's rack path. They may be out of date; see withPresets().
    PresetCache &presets() const;
    bool wantsJson() const { return m_invocation.has("json"); }

    /// The device that the command line names; empty if it names none.
    const QString &namedDevice() const { return m_device; }
    /// namedDevice() if there is one, and otherwise all devices.
    QStringList devices() const;

    /// Prints one line to standard output, with control characters replaced.
    void say(const QString &line);
    /// Like say(), but silent under --json.
    void tell(const QString &line);
    /// Silent without --json.
    void sayJson(const Json &json);
    /// Prints `text` unaltered, except that on a terminal control characters are replaced.
    void sayData(const QString &text);
    /// On a terminal, prints white on black whatever its colour scheme.
    void sayLightOnDark(const QStringList &lines);
    void warn(const QString &line);
    void trace(const Traffic &entry);
    void finish(ExitStatus status = Success) { m_console.exit(status); }
    /// Warns of each thing that the devices have left unknown or undone, and fails if there is any.
    void finishWith(const QStringList &shortfalls);
    void fail(ExitStatus status, const QString &reason);

    /// Reloads presets(), then calls `next` (see Command::start). With Urgency::Switches it waits
    /// only briefly for a slow disk.
    Result<> withPresets(Result<> (*next)(CommandContext &), Urgency urgency);
    /// Fails with WrongCall if `result` is an error.
    void failOn(const Result<> &result);

    enum class IfBreaking { Warn, Refuse };
    /// Makes the edit, or with --dry-run plans it. Then it prints the warnings and calls `then`, or
    /// fails. The edit is completed even if the caller goes away.
    Result<> edit(const RoomEdit &edit, const std::function<void(const Saved &)> &then,
                  IfBreaking ifBreaking = IfBreaking::Warn);

    /// Submits the request, and passes its report to conclude(). See Command::start for the result.
    Result<> carryOut(Result<Request> request);
    /// Prints how each change ended, and finishes. Each of `shortfalls` is a failure too.
    void conclude(const Report &report, const QStringList &shortfalls = {});

private:
    void startWithRack(const QString &staleReason);
    /// Whether the rack file cannot be read, and no program has been holding the rack meanwhile.
    /// The file may have a new rule then, so its last good version serves only to switch off.
    bool mayOnlySwitchOff() const;
    Result<> prepareRack();
    Result<> addDeviceOnPort();

    Invocation m_invocation;
    Call m_call;
    Dispatcher *m_dispatcher;
    Console &m_console;
    QString m_device;
    Origin m_origin;
};

/// Parses and starts a call, in whichever process has the rack.
void execute(const Call &call, Dispatcher &dispatcher, Console &console);

QString errorLine(const QString &text);

} // namespace rackpanel::cli
