#include "tests/support/scripted_rig.h"

#include "core/base/text.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

ScriptedRig::ScriptedRig(const QString &modelName)
    : model(modelOf(modelName)),
      wire(new ScriptedTransport(clock)),
      line("test", std::unique_ptr<Transport>(wire), *model.codec, clock, model.format().baud)
{
    wire->isText = model.format().isText;
}

MatrixSwitcher &ScriptedRig::addSwitcher(int machine)
{
    const QString a = QString::number(machine - 1, 16).toUpper();
    if (model.format().protocol == Protocol::Vs808) {
        for (int output = 1; output <= model.outputs; ++output)
            wire->always(QString("0%1 8A 8%2").arg(a, num(output)),
                         QString("4%1 8%2 8%2").arg(a, num(output)));
        wire->always(QString("0%1 8B 80").arg(a), QString("4%1 80 88").arg(a));
    } else if (model.format().protocol == Protocol::Vs1202) {
        wire->always(QString("0%1 A1").arg(a), QString("%1 81 %1 84").arg(0x37 + machine, 0, 16));
    } else if (model.format().protocol == Protocol::Bc2081) {
        wire->always(QString("0%1 A0").arg(a), QString("4%1 80").arg(a));
        wire->always(QString("0%1 B0").arg(a), QString("4%1 BC").arg(a));
    }
    return addUnscripted(model, machine);
}

MatrixSwitcher &ScriptedRig::addUnscripted(const Model &variant, int machine)
{
    auto switcher = std::make_unique<MatrixSwitcher>(variant, machine, line);
    MatrixSwitcher &added = *switcher;
    watch(std::move(switcher));
    return added;
}

RelayCard &ScriptedRig::addCard()
{
    wire->always("04 18 00 00 00 E4 0F", "04 51 00 00 00 AB 0F");
    wire->always("04 44 FF 00 00 B9 0F", "04 44 01 00 05 B2 0F 04 44 02 00 05 B1 0F "
                                         "04 44 04 00 05 AF 0F 04 44 08 00 05 AB 0F "
                                         "04 44 10 00 05 A3 0F 04 44 20 00 05 93 0F "
                                         "04 44 40 00 05 73 0F 04 44 80 00 05 33 0F");
    wire->always("04 22 00 00 00 DA 0F", "04 22 00 FF 00 DB 0F");
    wire->always("04 70 00 00 00 8C 0F", "04 70 00 00 00 8C 0F");
    wire->always("04 71 00 00 00 8B 0F", "04 71 00 10 06 75 0F");
    auto card = std::make_unique<RelayCard>(model, line);
    RelayCard &added = *card;
    watch(std::move(card));
    return added;
}

void ScriptedRig::watch(std::unique_ptr<Device> device)
{
    QObject::connect(device.get(), &Device::moved, &line,
                     [this](const Movement &movement) { movements << movement; });
    m_devices.push_back(std::move(device));
}

void ScriptedRig::connectAll(std::chrono::milliseconds poll)
{
    line.setSettings({.poll = poll});
    for (const auto &device : m_devices)
        device->monitor();
    clock.advanceUntil([this] { return std::ranges::all_of(m_devices, &Device::isRead); });
    wire->sent.clear();
    wire->sentAt.clear();
}

CommandOptions ScriptedRig::order()
{
    ++m_openOrders;
    return {.done = [this](const Outcome &outcome) {
        --m_openOrders;
        outcomes << outcome;
    }};
}

QString ScriptedRig::settle()
{
    clock.advanceUntil([this] { return m_openOrders <= 0; }, 60s);
    return outcomeNames();
}

QString ScriptedRig::outcomeNames() const
{
    static const QStringList names{"confirmed",  "refused", "timed out", "aborted",
                                   "superseded", "locked",  "invalid"};
    QStringList listed;
    for (const Outcome &outcome : outcomes)
        listed << names.at(static_cast<int>(outcome.kind));
    return listed.join(", ");
}

} // namespace rackpanel::test
