#pragma once

#include "app/cli/invocation.h"
#include "core/commands/dispatcher.h"
#include "core/commands/json_form.h"
#include "core/rack/state_capture.h"
#include "core/seat/console.h"

namespace rackpanel::cli {

enum ExitStatus { Success = 0, DeviceFailure = 1, WrongCall = 2 };

/// One command while it runs: what it was given, and where its output goes.
class CommandContext : public QObject
{
    Q_OBJECT

public:
    enum class Urgency { Switches, CanWait };

    /// `dispatcher` is null for a command that needs none.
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
    /// As the caller spelt it.
    RackPath rackPath() const { return RackPath::of(m_call.target); }
    /// As the caller would find them with no holder. They may be old; see withPresets().
    PresetCache &presets() const;
    bool wantsJson() const { return m_invocation.has("json"); }

    /// The device that the command line names; empty if it names none.
    const QString &namedDevice() const { return m_device; }
    /// That device, or else all of them.
    QStringList devices() const;

    /// One line of the result. Control characters are replaced.
    void say(const QString &line);
    /// Like say(), but silent under --json.
    void tell(const QString &line);
    void sayJson(const Json &json);
    /// Unaltered, unless a terminal would show it.
    void sayData(const QString &text);
    /// In those colours if a terminal shows it, whatever its own.
    void sayLightOnDark(const QStringList &lines);
    void warn(const QString &line);
    void trace(const Traffic &entry);
    void finish(ExitStatus status = Success) { m_console.exit(status); }
    void fail(ExitStatus status, const QString &reason);

    /// Goes on with `next`, which is like Command::start, once presets() has been read afresh.
    /// If the disk is slow, a command that switches does not wait long for that.
    void withPresets(Result<> (*next)(CommandContext &), Urgency urgency);
    /// `callback`, made safe to call after the caller has gone.
    template <typename Callback>
    auto unlessEnded(Callback callback)
    {
        return [self = QPointer(this), callback](const auto &result) {
            if (self)
                callback(result);
        };
    }
    /// Finishes as a wrong call, unless it is no error.
    void failOn(const Result<> &result);

    /// Submits the request, and concludes with its report.
    void carryOut(Request request);
    /// Prints how each change ended, and finishes. Each of `shortfalls` is a failure too.
    void conclude(const Report &report, const QStringList &shortfalls = {});

private:
    void startWithRack(const QString &staleReason);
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

/// `text` as a line for standard error.
QString errorLine(const QString &text);

} // namespace rackpanel::cli
