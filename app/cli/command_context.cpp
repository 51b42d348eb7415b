#include "app/cli/command_context.h"

#include "core/base/text.h"
#include "core/platform/terminal.h"
#include "core/rack/traffic_tap.h"

namespace rackpanel::cli {

QString errorLine(const QString &text)
{
    return "rackctl: " + printable(text) + '\n';
}

void execute(const Call &call, Rack &rack, Console &console)
{
    const Result<Invocation> invocation = Invocation::parse(call.arguments);
    const Command *command = invocation ? invocation->command : nullptr;
    if (command && (command->input != Command::Input::Required || call.input)) {
        (new CommandContext(*invocation, call, &rack, console))->start();
    } else {
        console.print(
            Console::Stream::Err,
            errorLine(invocation ? Text::tr("The call is incomplete.") : invocation.error().text));
        console.exit(WrongCall);
    }
}

CommandContext::CommandContext(Invocation invocation, Call call, Rack *rack, Console &console)
    : QObject(&console),
      m_invocation(std::move(invocation)),
      m_call(std::move(call)),
      m_rack(rack),
      m_console(console)
{
}

void CommandContext::start()
{
    if (!m_rack) {
        failOn(m_invocation.command->start(*this));
        return;
    }
    if (!m_call.askedAt)
        m_call.askedAt = m_rack->stalls().arrival();
    const Command::Needs needs = m_invocation.command->needs;
    if (needs == Command::Needs::Staying || needs == Command::Needs::Holding) {
        m_console.setEndless();
        // At once, so that it misses nothing that a new holder does.
        startWithRack();
        return;
    }
    m_rack->withFreshFiles(nullptr, this, [this](Duration queuedAt) {
        m_queuedAt = queuedAt;
        startWithRack();
    });
}

void CommandContext::startWithRack()
{
    if (isOutOfDate()) {
        m_rack->activity().add(
            {.kind = Activity::Kind::Failure,
             .text = tr("\"%1\" came too late, and was dropped.")
                         .arg(m_invocation.command->name + ' ' + arguments().join(' ')),
             .by = "rackctl"});
        fail(DeviceFailure, m_rack->stalls().staleReason());
        return;
    }
    const Result<> prepared = prepareRack();
    failOn(prepared ? m_invocation.command->start(*this) : prepared);
}

bool CommandContext::isOutOfDate()
{
    return m_invocation.command->needs == Command::Needs::Rack
           && m_rack->stalls().isStale(m_call.askedAt.value_or(Duration::max()));
}

PresetCache &CommandContext::presets() const
{
    const RackPath &holders = m_rack->document().location();
    if (m_invocation.has("port") || m_call.target.isEmpty() || m_call.target == holders.named)
        return m_rack->presets();
    return m_rack->presetsIn(RackPath{m_call.target, holders.file}.presetFolders());
}

void CommandContext::withPresets(Result<> (*next)(CommandContext &), Urgency urgency)
{
    const auto goOn = unlessEnded([this, next](const auto &) { failOn(next(*this)); });
    if (urgency == Urgency::Switches)
        m_rack->withFreshFiles(&presets(), this, goOn);
    else
        presets().refresh(goOn);
}

Result<> CommandContext::prepareRack()
{
    if (m_invocation.has("trace"))
        connect(new TrafficTap(*m_rack, this), &TrafficTap::traffic, this, &CommandContext::trace);
    if (m_invocation.has("port"))
        return addDeviceOnPort();
    if (const QString &trouble = m_rack->document().trouble(); !trouble.isEmpty())
        warn(config().devices().isEmpty()
                 ? trouble
                 : tr("The rack file cannot be read, so this goes by its last good version. %1")
                       .arg(trouble));
    for (const QString &warning : config().warnings)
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
    const Result<const Model *> model = findModel(m_invocation.value("model"));
    if (!model)
        return model.error();
    DeviceConfig device{.model = *model,
                        .machine = m_invocation.has("machine")
                                       ? parseWholeNumber(m_invocation.value("machine")).value_or(0)
                                       : 1};
    const int machines = device.model->format().machines;
    if (device.machine < 1 || device.machine > machines)
        return Error{tr("The machine number of a %1 is from 1 to %2, not \"%3\".")
                         .arg(device.model->name, num(machines), m_invocation.value("machine"))};
    const QString port =
        config().links.isEmpty() ? m_invocation.value("port") : config().links.first().port;
    if (portKind(port) == PortKind::Serial && !m_call.target.isEmpty()
        && !samePort(port, m_call.target))
        return Error{
            tr("The program that held %1 knows it as %2, which leads elsewhere now. Restart "
               "that program.")
                .arg(m_call.target, port)};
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
    // A rack in memory has no disk to wait for.
    Result<> placed;
    m_rack->document().edit([&](RackConfig &rack) { return rack.place(device, port); },
                            [&placed](const Result<> &result) { placed = result; });
    return placed;
}

QStringList CommandContext::devices() const
{
    QStringList ids;
    for (const DeviceConfig *device : config().devices()) {
        if (m_device.isEmpty() || device->id == m_device)
            ids << device->id;
    }
    return ids;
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
    m_console.print(Console::Stream::Out, jsonLine(json));
}

void CommandContext::sayData(const QString &text)
{
    if (!outputIsTerminal()) {
        m_console.print(Console::Stream::Out, text);
        return;
    }
    for (const QString &line : text.split('\n', Qt::SkipEmptyParts))
        say(line);
}

void CommandContext::sayLightOnDark(const QStringList &lines)
{
    const QString form = outputIsTerminal() ? "\x1b[97;40m%1\x1b[0m\n" : "%1\n";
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

bool CommandContext::warnOfOffline(const QStringList &ids)
{
    bool any = false;
    for (const QString &id : ids) {
        if (const Device *device = m_rack->device(id); device && !device->isOnline()) {
            warn(config().device(id)->title() + ": " + device->trouble());
            any = true;
        }
    }
    return any;
}

Request CommandContext::signedRequest(Request request) const
{
    if (request.by.isEmpty())
        request.by = "rackctl";
    // A script's exit status must say whether its own route was made.
    request.replaceable = false;
    request.askedAt = m_call.askedAt;
    request.queuedAt = m_queuedAt;
    request.alone = m_invocation.has("alone");
    return request;
}

void CommandContext::carryOut(Request request)
{
    const quint64 operation = m_rack->submit(signedRequest(std::move(request)), this,
                                             [this](const Report &report) { conclude(report); });
    const auto withdraw = [rack = m_rack, operation] { rack->withdraw(operation); };
    connect(this, &QObject::destroyed, m_rack, withdraw);
    connect(&m_console, &Console::interrupted, m_rack, withdraw);
}

void CommandContext::conclude(const Report &report, const QStringList &shortfalls)
{
    const RackState rack = state();
    if (wantsJson())
        sayJson(resultsJson(report, rack));
    for (const Report::Item &item : report.items) {
        // A sequence has told its steps as it went.
        if (item.outcome.confirmed() && !report.request.sequence)
            tell(toText(asCarriedOut(item, rack), config()));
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
