#include "app/cli/commands.h"
#include "app/cli/output.h"
#include "core/base/text.h"
#include "core/device/detector.h"
#include "core/link/ports.h"
#include "core/platform/terminal.h"

namespace rackpanel::cli {

Result<> listPorts(Run &run)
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
    if (run.wantsJson())
        run.sayJson(wrapped("ports", list));
    else if (rows.isEmpty())
        run.warn(Text::tr("No serial port was found."));
    for (const QString &line : tabulate(rows))
        run.tell(line);
    run.finish();
    return {};
}

Result<> detect(Run &run)
{
    const QString port = run.call().value("port");
    if (port.isEmpty() || portKind(port) == PortKind::Simulated)
        return Error{Text::tr("Give --port with a serial port or tcp://HOST:PORT. rackctl ports "
                              "lists the serial ports.")};
    if (Result<> valid = checkPort(port); !valid)
        return valid;
    auto *detector = new Detector(port, &run);
    if (run.call().has("trace"))
        QObject::connect(detector, &Detector::traffic, &run, &Run::trace);
    if (outputIsTerminal())
        QObject::connect(detector, &Detector::progress, &run,
                         [&run](int, int, const QString &text) { run.warn(text); });
    QObject::connect(
        detector, &Detector::finished, &run,
        [&run](const QList<DetectedDevice> &devices, const QString &trouble) {
            Json list = Json::array();
            for (const DetectedDevice &device : devices) {
                Json json = wrapped("model", Json::string(device.model->name));
                json.append("machine", Json::number(device.machine));
                list.children.push_back(json);
                run.tell(
                    DeviceConfig{.model = device.model, .machine = device.machine}.modelText());
            }
            if (run.wantsJson())
                run.sayJson(wrapped("devices", list));
            if (std::ranges::any_of(devices, &DetectedDevice::isGuess))
                run.warn(Text::tr("A VS-808 and a VS-606 give the same answers, but for outputs 7 "
                                  "and 8. Check the front panel."));
            devices.isEmpty() ? run.fail(DeviceFailure, trouble) : run.finish();
        });
    detector->start();
    return {};
}

} // namespace rackpanel::cli
