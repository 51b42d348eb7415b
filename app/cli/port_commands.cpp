#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/base/text.h"
#include "core/config/model_file.h"
#include "core/device/detector.h"
#include "core/link/ports.h"
#include "core/platform/terminal.h"
#include "core/protocol/model_keys.h"

namespace rackpanel::cli {
namespace {

Json entryOf(const DetectedDevice &device)
{
    Json json = wrapped("model", Json::string(device.model->name));
    json.append("machine", Json::number(device.machine));
    for (const QString &key : modelKeyNames()) {
        const QString value = keyValue(*device.model, key);
        json.update(key, keyJson(value),
                    key == protocolKey ? device.model->otherProtocol.has_value()
                                       : !value.isEmpty() && !routeKeyNames().contains(key));
    }
    json.update("baud", Json::number(device.baud.value_or(0)), device.baud.has_value());
    return json;
}

QString textOf(const DetectedDevice &device)
{
    const QString text = DeviceConfig{.model = device.model, .machine = device.machine}.modelText();
    return device.baud ? Text::tr("%1, %2 baud").arg(text, num(*device.baud)) : text;
}

} // namespace

Result<> listPorts(CommandContext &context)
{
    Json list = Json::array();
    QList<QStringList> rows;
    for (const PortInfo &port : availablePorts()) {
        Json json = wrapped("port", Json::string(port.port));
        json.append("node", Json::string(port.node));
        json.append("description", Json::string(port.description));
        json.append("model", port.isK8090 ? Json::string("K8090") : Json());
        list.children.push_back(json);
        rows << QStringList{port.port, port.port == port.node ? QString() : port.node,
                            port.isK8090 ? Text::tr("K8090 relay card") : port.description};
    }
    context.sayJson(wrapped("ports", list));
    if (rows.isEmpty() && !context.wantsJson())
        context.warn(Text::tr("No serial port was found."));
    for (const QString &line : tabulate(rows))
        context.tell(line);
    context.finish();
    return {};
}

Result<> detect(CommandContext &context)
{
    const QString port = context.invocation().value("port");
    if (port.isEmpty() || portKind(port) == PortKind::Simulated)
        return Error{Text::tr("Give --port with a serial port or tcp://HOST:PORT. rackctl ports "
                              "lists the serial ports.")};
    if (Result<> valid = checkPort(port); !valid)
        return valid;
    auto *detector = new Detector(port,
                                  context.invocation().has("all") ? Detector::Scope::AllProtocols
                                                                  : Detector::Scope::Usual,
                                  &context);
    if (context.invocation().has("trace"))
        QObject::connect(detector, &Detector::traffic, &context, &CommandContext::trace);
    if (outputIsTerminal())
        QObject::connect(detector, &Detector::progress, &context,
                         [&context](int, int, const QString &text) { context.warn(text); });
    QObject::connect(detector, &Detector::finished, &context,
                     [&context](const QList<DetectedDevice> &devices, const QString &trouble) {
                         Json list = Json::array();
                         QStringList cautions;
                         for (const DetectedDevice &device : devices) {
                             list.children.push_back(entryOf(device));
                             context.tell(textOf(device));
                             if (!device.caution.isEmpty() && !cautions.contains(device.caution))
                                 cautions << device.caution;
                         }
                         context.sayJson(wrapped("devices", list));
                         for (const QString &caution : std::as_const(cautions))
                             context.warn(caution);
                         devices.isEmpty() ? context.fail(DeviceFailure, trouble)
                                           : context.finish();
                     });
    detector->start();
    return {};
}

} // namespace rackpanel::cli
