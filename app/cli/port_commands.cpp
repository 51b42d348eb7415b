#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/base/text.h"
#include "core/device/detector.h"
#include "core/link/ports.h"
#include "core/platform/terminal.h"

namespace rackpanel::cli {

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
    if (context.wantsJson())
        context.sayJson(wrapped("ports", list));
    else if (rows.isEmpty())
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
    auto *detector = new Detector(port, &context);
    if (context.invocation().has("trace"))
        QObject::connect(detector, &Detector::traffic, &context, &CommandContext::trace);
    if (outputIsTerminal())
        QObject::connect(detector, &Detector::progress, &context,
                         [&context](int, int, const QString &text) { context.warn(text); });
    QObject::connect(
        detector, &Detector::finished, &context,
        [&context](const QList<DetectedDevice> &devices, const QString &trouble) {
            Json list = Json::array();
            for (const DetectedDevice &device : devices) {
                Json json = wrapped("model", Json::string(device.model->name));
                json.append("machine", Json::number(device.machine));
                list.children.push_back(json);
                context.tell(
                    DeviceConfig{.model = device.model, .machine = device.machine}.modelText());
            }
            if (context.wantsJson())
                context.sayJson(wrapped("devices", list));
            if (std::ranges::any_of(devices, &DetectedDevice::isGuess))
                context.warn(
                    Text::tr("A VS-808 and a VS-606 give the same answers, but for outputs 7 "
                             "and 8. Check the front panel."));
            devices.isEmpty() ? context.fail(DeviceFailure, trouble) : context.finish();
        });
    detector->start();
    return {};
}

} // namespace rackpanel::cli
