#include "app/cli/run.h"

#include "app/cli/output.h"
#include "app/cli/terminal.h"
#include "core/rack/recall.h"
#include "core/rack/traffic_tap.h"
#include "core/text.h"

namespace rackpanel::cli {

QString complaint(const QString &text)
{
    return "rackctl: " + printable(text) + '\n';
}

void execute(const Call &call, Rack &rack, Console &console)
{
    const Result<Invocation> invocation = Invocation::parse(call.arguments);
    const Command *command = invocation ? invocation->command : nullptr;
    if (command && (command->input != Command::Input::Required || call.input)) {
        (new Run(*invocation, call.input, &rack, console))->start();
    } else {
        console.print(
            Console::Stream::Err,
            complaint(invocation ? Text::tr("The call is incomplete.") : invocation.error().text));
        console.exit(WrongCall);
    }
}

Run::Run(Invocation invocation, std::optional<QByteArray> input, Rack *rack, Console &console)
    : QObject(&console),
      m_call(std::move(invocation)),
      m_input(std::move(input)),
      m_rack(rack),
      m_console(console)
{
}

void Run::start()
{
    Result<> started = m_rack ? prepareRack() : Result<>();
    if (started)
        started = m_call.command->start(*this);
    if (!started)
        fail(WrongCall, started.error().text);
}

Result<> Run::prepareRack()
{
    if (m_call.has("trace"))
        connect(new TrafficTap(*m_rack, this), &TrafficTap::traffic, this, &Run::trace);
    if (m_call.has("port"))
        return addDeviceOnPort();
    // A script may have edited the file a moment ago.
    m_rack->document().refresh();
    if (!m_rack->document().trouble().isEmpty())
        return Error{m_rack->document().trouble()};
    for (const QString &warning : config().warnings)
        warn(warning);
    if (m_call.has("device")) {
        const Result<const DeviceConfig *> device = config().resolve(m_call.value("device"));
        if (!device)
            return device.error();
        m_device = (*device)->id;
    }
    return {};
}

Result<> Run::addDeviceOnPort()
{
    const Result<const Model *> model = findModel(m_call.value("model"));
    if (!model)
        return model.error();
    DeviceConfig device{.model = *model,
                        .machine = m_call.has("machine")
                                       ? parseWholeNumber(m_call.value("machine")).value_or(0)
                                       : 1};
    const int machines = device.model->format().machines;
    if (device.machine < 1 || device.machine > machines)
        return Error{tr("The machine number of a %1 is from 1 to %2, not \"%3\".")
                         .arg(device.model->name, num(machines), m_call.value("machine"))};
    for (const DeviceConfig *known : config().devices()) {
        if (known->model == device.model && known->machine == device.machine) {
            m_device = known->id;
            return {};
        }
    }
    m_device = device.id = m_call.has("device") && !config().device(m_call.value("device"))
                               ? m_call.value("device").trimmed()
                               : config().unusedId(device.model->name);
    return m_rack->document().edit(
        [&](RackConfig &rack) { return rack.place(device, m_call.value("port")); });
}

QStringList Run::devices() const
{
    QStringList ids;
    for (const DeviceConfig *device : config().devices()) {
        if (m_device.isEmpty() || device->id == m_device)
            ids << device->id;
    }
    return ids;
}

void Run::say(const QString &line)
{
    m_console.print(Console::Stream::Out, printable(line) + '\n');
}

void Run::tell(const QString &line)
{
    if (!wantsJson())
        say(line);
}

void Run::sayJson(const Json &json)
{
    m_console.print(Console::Stream::Out, jsonLine(json));
}

void Run::sayData(const QString &text)
{
    if (!outputIsTerminal()) {
        m_console.print(Console::Stream::Out, text);
        return;
    }
    for (const QString &line : text.split('\n', Qt::SkipEmptyParts))
        say(line);
}

void Run::warn(const QString &line)
{
    m_console.print(Console::Stream::Err, complaint(line));
}

void Run::trace(const Traffic &entry)
{
    m_console.print(Console::Stream::Err, printable(entry.toText()) + '\n');
}

void Run::fail(ExitStatus status, const QString &reason)
{
    warn(reason);
    finish(status);
}

bool Run::warnOfOffline(const QStringList &ids)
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

void Run::carryOut(Request request)
{
    if (request.by.isEmpty())
        request.by = "rackctl";
    // A script's exit status must say whether its own route was made.
    request.replaceable = false;
    m_rack->submit(request, this, [this](const Report &report) {
        Json results = Json::array();
        for (const auto &[asked, outcome] : report.items) {
            Change change = asked;
            if (change.as<ToggleRelay>() && outcome.confirmed())
                change.action = currentValue(change, *m_rack).value_or(change.action);
            Json result = toJson(change);
            result.set("result", Json::string(keyword(outcome.kind)));
            result.update("message", Json::string(outcome.text), !outcome.text.isEmpty());
            results.children.push_back(result);
            if (outcome.confirmed())
                tell(toText(change, config()));
        }
        if (wantsJson())
            sayJson(wrapped("results", results));
        for (const QString &remark : report.remarks(config()))
            warn(remark);
        if (report.count(Outcome::Kind::Invalid) > 0)
            finish(WrongCall);
        else
            finish(report.count(Outcome::Kind::Confirmed) == report.items.size() ? Success
                                                                                 : DeviceFailure);
    });
}

} // namespace rackpanel::cli
