#include "app/cli/command_context.h"

#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/config/holds.h"
#include "core/rack/records/alerting.h"
#include "core/rack/traffic_tap.h"

namespace rackpanel::cli {

QString errorLine(const QString &text)
{
    return "rackctl: " + printable(text) + '\n';
}

void execute(const Call &call, Dispatcher &dispatcher, Console &console)
{
    const Result<Invocation> invocation = Invocation::parse(call.arguments);
    const Command *command = invocation ? invocation->command : nullptr;
    if (command && (command->input != Command::Input::Required || call.input)) {
        (new CommandContext(*invocation, call, &dispatcher, console))->start();
    } else {
        console.print(
            Console::Stream::Err,
            errorLine(invocation ? Text::tr("The call is incomplete.") : invocation.error().text));
        console.exit(WrongCall);
    }
}

CommandContext::CommandContext(Invocation invocation, Call call, Dispatcher *dispatcher,
                               Console &console)
    : QObject(&console),
      m_invocation(std::move(invocation)),
      m_call(std::move(call)),
      m_dispatcher(dispatcher),
      m_console(console)
{
}

void CommandContext::start()
{
    m_origin = {.kind = Origin::Kind::CommandLine, .by = "rackctl", .askedAt = m_call.askedAt};
    const Command::Needs needs = m_invocation.command->needs;
    if (!m_dispatcher) {
        failOn(m_invocation.command->start(*this));
    } else if (needs == Command::Needs::Endless || needs == Command::Needs::Holder) {
        m_console.setEndless();
        // Start at once, so that the command sees everything that a new holder does.
        startWithRack({});
    } else {
        m_dispatcher->admit({m_origin}, this,
                            [this](const Origin &origin, const QString &staleReason) {
                                m_origin = origin;
                                startWithRack(staleReason);
                            });
    }
}

void CommandContext::startWithRack(const QString &staleReason)
{
    using enum Command::Needs;
    if (const Command::Needs needs = m_invocation.command->needs;
        !staleReason.isEmpty() && (needs == Rack || needs == Switching || needs == Mending)) {
        rack().activity().addFailure(
            tr("\"%1\" came too late, and was dropped.")
                .arg(m_invocation.command->name + ' ' + arguments().join(' ')),
            m_origin.by);
        fail(DeviceFailure, staleReason);
        return;
    }
    const Result<> prepared = prepareRack();
    failOn(prepared ? m_invocation.command->start(*this) : prepared);
}

PresetCache &CommandContext::presets() const
{
    const RackPath &holders = rack().document().location();
    if (m_invocation.has("port") || m_call.target == holders.named)
        return rack().presets();
    return rack().document().presetsIn(RackPath{m_call.target, holders.file}.presetFolders());
}

Result<> CommandContext::withPresets(Result<> (*next)(CommandContext &), Urgency urgency)
{
    const auto goOn = whileAlive(this, [this, next](const auto &) { failOn(next(*this)); });
    if (urgency == Urgency::Switches)
        rack().withFreshFiles(&presets(), this, goOn);
    else
        presets().refresh(goOn);
    return {};
}

bool CommandContext::mayOnlySwitchOff() const
{
    return !rack().document().trouble().isEmpty() && !rack().isLive();
}

Result<> CommandContext::prepareRack()
{
    using enum Command::Needs;
    if (const Command::Needs needs = m_invocation.command->needs;
        mayOnlySwitchOff() && (needs == Files || needs == Rack || needs == Reading))
        return Error{withVersionAdvice(rack().document().trouble(), rack().document().location())};
    if (m_invocation.has("trace"))
        connect(new TrafficTap(rack(), this), &TrafficTap::traffic, this, &CommandContext::trace);
    if (m_invocation.has("port"))
        return addDeviceOnPort();
    if (const QString &trouble = rack().document().trouble(); !trouble.isEmpty())
        warn(config().devices().isEmpty()
                 ? trouble
                 : tr("The rack file cannot be read, so this goes by its last good version. %1")
                       .arg(trouble));
    for (const QString &warning : remarksOn(config()))
        warn(warning);
    if (m_invocation.has("device")) {
        const Result<const DeviceConfig *> device = config().resolve(m_invocation.value("device"));
        if (!device)
            return device.error();
        m_device = (*device)->id;
    }
    return {};
}

Result<> CommandContext::addDeviceOnPort()
{
    const Result<const Model *> model = m_invocation.model(m_invocation.value("model"));
    const Result<int> baud = model ? m_invocation.baud(**model) : model.error();
    if (!baud)
        return baud.error();
    DeviceConfig device{
        .model = *model,
        .machine = parseWholeNumber(m_invocation.given("machine").value_or("1")).value_or(0)};
    const int machines = device.model->format().machines;
    if (device.machine < 1 || device.machine > machines)
        return Error{tr("The machine number of a %1 is from 1 to %2, not \"%3\".")
                         .arg(device.model->name, num(machines), m_invocation.value("machine"))};
    const QString port =
        config().links.isEmpty() ? m_invocation.value("port") : config().links.first().port;
    if (portKind(port) == PortKind::Serial && !samePort(port, m_call.target))
        return Error{
            tr("The program that held %1 knows it as %2, which leads elsewhere now. Restart "
               "that program.")
                .arg(m_call.target, port)};
    if (!config().devices().isEmpty() && config().links.first().hasChoiceOfSpeed()
        && m_invocation.has("baud") && config().links.first().format().baud != *baud)
        return Error{tr("Another call has %1 open at %2 baud.")
                         .arg(port, num(config().links.first().format().baud))};
    for (const DeviceConfig *known : config().devices()) {
        if (known->model == device.model && known->machine == device.machine) {
            m_device = known->id;
            return {};
        }
    }
    m_device = device.id =
        m_invocation.has("device") && !config().device(m_invocation.value("device"))
            ? m_invocation.value("device").trimmed()
            : config().unusedId(device.model->name);
    // This rack has no file, so the callback runs before edit() returns.
    Result<> placed;
    rack().document().edit(
        [&](RackConfig &rack) {
            Result<> result = rack.place(device, port);
            if (result && rack.devices().size() == 1)
                rack.links.first().baud = *baud;
            return result;
        },
        m_origin.by, [&placed](const Result<> &result) { placed = result; });
    return placed;
}

QStringList CommandContext::devices() const
{
    return config().idsWhere(
        [this](const DeviceConfig &device) { return m_device.isEmpty() || device.id == m_device; });
}

void CommandContext::say(const QString &line)
{
    m_console.print(Console::Stream::Out, printable(line) + '\n');
}

void CommandContext::tell(const QString &line)
{
    if (!wantsJson())
        say(line);
}

void CommandContext::sayJson(const Json &json)
{
    if (wantsJson())
        m_console.print(Console::Stream::Out, jsonLine(json));
}

void CommandContext::sayData(const QString &text)
{
    if (!m_call.isOnTerminal) {
        m_console.print(Console::Stream::Out, text);
        return;
    }
    for (const QString &line : text.split('\n', Qt::SkipEmptyParts))
        say(line);
}

void CommandContext::sayLightOnDark(const QStringList &lines)
{
    const QString form = m_call.isOnTerminal ? "\x1b[97;40m%1\x1b[0m\n" : "%1\n";
    for (const QString &line : lines)
        m_console.print(Console::Stream::Out, form.arg(printable(line)));
}

void CommandContext::warn(const QString &line)
{
    m_console.print(Console::Stream::Err, errorLine(line));
}

void CommandContext::trace(const Traffic &entry)
{
    m_console.print(Console::Stream::Err, printable(entry.toText()) + '\n');
}

void CommandContext::finishWith(const QStringList &shortfalls)
{
    for (const QString &line : shortfalls)
        warn(line);
    finish(shortfalls.isEmpty() ? Success : DeviceFailure);
}

void CommandContext::fail(ExitStatus status, const QString &reason)
{
    warn(reason);
    finish(status);
}

void CommandContext::failOn(const Result<> &result)
{
    if (!result)
        fail(WrongCall, result.error().text);
}

Result<> CommandContext::edit(const RoomEdit &edit, const std::function<void(const Saved &)> &then,
                              IfBreaking ifBreaking)
{
    const auto planner = [edit, ifBreaking](const Room &room) -> Result<Plan> {
        Result<Plan> plan = planOf(edit, room);
        if (plan && !plan->breaks.isEmpty() && ifBreaking == IfBreaking::Refuse)
            return Error{tr("Nothing was changed. %1 Add --force to go ahead.")
                             .arg(plan->breaks.mid(0, 8).join(' '))};
        return plan;
    };
    rack().document().writer().edit(
        {planner, m_origin.by, presets().index().folders(), m_invocation.has("dry-run")},
        whileAlive(this, [this, then](const Result<Saved> &saved) {
            for (const QString &line :
                 saved ? saved->plan.breaks + saved->plan.cautions : QStringList())
                warn(line);
            saved ? then(*saved) : failOn(saved.error());
        }));
    return {};
}

Result<> CommandContext::carryOut(Result<Request> request)
{
    if (!request)
        return request.error();
    if (mayOnlySwitchOff() && !request->switchesOff())
        return Error{
            withVersionAdvice(tr("Until the rack file is mended, things can only be switched off."),
                              rack().document().location())};
    if (mayOnlySwitchOff())
        alertOnLastGoodRack(rack());
    request->origin = m_origin;
    request->skipsFollowers = m_invocation.has("alone");
    const bool waits = !request->sequence || !m_invocation.has("no-wait");
    const auto finished = [this, waits](const Report &report) {
        if (!waits && report.isComplete())
            tell(tr("Started."));
        conclude(report);
    };
    const quint64 operation = m_dispatcher->submit(std::move(*request), this, finished,
                                                   waits ? Rack::Await::End : Rack::Await::Start);
    if (!waits)
        return {};
    connect(&rack().sequencer(), &Sequencer::stepBegan, this,
            [this, operation](const RunningSequence &where) {
                if (where.operation == operation)
                    tell(
                        tr("Step %1 of %2: %3").arg(num(where.step), num(where.steps), where.text));
            });
    const auto withdraw = [&held = rack(), operation] { held.withdraw(operation); };
    connect(this, &QObject::destroyed, &rack(), withdraw);
    connect(&m_console, &Console::interrupted, &rack(), withdraw);
    return {};
}

void CommandContext::conclude(const Report &report, const QStringList &shortfalls)
{
    sayJson(resultsJson(report));
    for (const Report::Item &item : report.items) {
        // A sequence has already printed its steps while it ran.
        if (item.outcome.confirmed() && !report.request.sequence)
            tell(toText(item.change, config()));
    }
    for (const QString &remark : shortfalls + report.remarks(config()))
        warn(remark);
    if (report.isInvalid())
        finish(WrongCall);
    else if (shortfalls.isEmpty() && report.isComplete())
        finish(Success);
    else
        finish(DeviceFailure);
}

} // namespace rackpanel::cli
