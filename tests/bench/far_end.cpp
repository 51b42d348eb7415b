#include "tests/bench/far_end.h"

#include "core/model/recall.h"
#include "tests/support/test_models.h"

namespace rackpanel::bench {

FarEnd::FarEnd()
{
    m_context.moveToThread(&m_thread);
    m_thread.start();
}

FarEnd::~FarEnd()
{
    run([this] { m_cables.clear(); });
    m_thread.quit();
    m_thread.wait();
}

test::Cable &FarEnd::add(const QString &model, int machines)
{
    QList<int> numbers;
    QByteArrayList devices;
    for (int machine = 1; machine <= machines; ++machine) {
        numbers << machine;
        devices << QString(R"({"id": "d%1", "machine": %2, %3})")
                       .arg(++m_devices)
                       .arg(machine)
                       .arg(test::modelJson(model))
                       .toUtf8();
    }
    run([&] { m_cables.push_back(std::make_unique<test::Cable>(model, numbers)); });
    m_links << R"({"port": ")" + m_cables.back()->port().toUtf8() + R"(", "devices": [)"
                   + devices.join(',') + "]}";
    return *m_cables.back();
}

void FarEnd::run(const std::function<void()> &work)
{
    QMetaObject::invokeMethod(&m_context, work, Qt::BlockingQueuedConnection);
}

bool isRead(const Rack &rack)
{
    return std::ranges::all_of(rack.config().devices(), [&rack](const DeviceConfig *device) {
        return rack.device(device->id)->isRead();
    });
}

Request everything(const RackConfig &rack, int round)
{
    Preset preset{.name = "Everything"};
    for (const DeviceConfig *device : rack.devices()) {
        PresetPart part{.device = device->id};
        for (int output = 1; output <= device->model->outputs; ++output)
            part.routes[output] = 1 + (output + round) % device->model->inputs;
        for (int relay = 1; relay <= device->model->relays; ++relay)
            part.relays[relay] = {(relay + round) % 2 == 0 ? RelaySetting::Kind::On
                                                           : RelaySetting::Kind::Off};
        preset.parts << part;
    }
    return *recallRequest(preset, rack);
}

} // namespace rackpanel::bench
