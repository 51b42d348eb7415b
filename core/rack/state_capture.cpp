#include "core/rack/state_capture.h"

#include "core/base/text.h"
#include "core/device/matrix_switcher.h"
#include "core/device/relay_card.h"
#include "core/rack/rack.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_switcher.h"

namespace rackpanel {
namespace {

CardState captureCard(const RelayCard &card)
{
    CardState state{.runningTimers = card.runningTimers(),
                    .buttonsDown = card.buttonsDown(),
                    .lostRelays = card.isSynchronised() ? card.lostRelays() : ChannelSet(),
                    .timerEnds = card.timerEnds(),
                    .delays = card.delays(),
                    .jumperSet = card.jumperSet(),
                    .firmware = card.firmware()};
    for (int button = 1; button <= k8090::relayCount; ++button) {
        if (const std::optional<ButtonMode> mode = card.buttonMode(button))
            state.buttonModes[button] = *mode;
    }
    for (const int relay : card.runningTimers().numbers()) {
        if (const std::optional<std::chrono::milliseconds> length = card.timerLength(relay))
            state.timerLengths[relay] = *length;
    }
    return state;
}

FrontState captureFront(const SimulatedDevice &unit, const Model &model)
{
    FrontState state{.plugged = unit.isPlugged()};
    if (const auto *card = qobject_cast<const SimulatedCard *>(&unit)) {
        state.relaysOn = card->relaysOn();
        state.jumperSet = card->jumperSet();
    }
    for (int output = 1; output <= model.outputs; ++output)
        state.routes << qobject_cast<const SimulatedSwitcher *>(&unit)->route(output, model.level);
    return state;
}

} // namespace

DeviceState captureDevice(const Rack &rack, const QString &id)
{
    const Device &device = *rack.device(id);
    const SimulatedDevice *simulator = rack.simulator(id);
    const QString &link = device.line().name();
    DeviceState state{.id = id,
                      // Leave out a simulated line's name, which changes when another is removed.
                      .unit = (simulator ? QString() : link) + ' ' + device.model().fullName() + ' '
                              + num(device.machine()),
                      .link = link,
                      .presence = device.state(),
                      .isRead = device.isRead(),
                      .isHalted = device.line().isHalted(),
                      .trouble = device.trouble()};
    if (const DeviceConfig *config = rack.config().device(id))
        state.locked = rack.locks().lockedOn(*config);
    state.readings.reserve(device.model().channels());
    for (int number = 1; number <= device.model().channels(); ++number) {
        state.readings << device.reading(number);
        if (const QString lockOwner = rack.locks().lockOwner(id, number); !lockOwner.isEmpty())
            state.clientLocks[number] = lockOwner;
    }
    if (const auto *card = qobject_cast<const RelayCard *>(&device)) {
        state.card = captureCard(*card);
        state.card.restoringChanges = rack.cards().restoringChanges(id);
        state.card.swappedWith = rack.cards().swappedWith(id);
    }
    if (const auto *switcher = qobject_cast<const MatrixSwitcher *>(&device)) {
        state.machineType = switcher->machineType();
        state.inputSignals = switcher->inputSignals();
    }
    if (simulator)
        state.front = captureFront(*simulator, device.model());
    return state;
}

RackState captureState(const Rack &rack)
{
    RackState state{.config = rack.config(), .clock = &rack.clock()};
    for (const DeviceConfig *device : rack.config().devices()) {
        // A report can come in the middle of an edit, before its devices exist.
        if (rack.device(device->id))
            state.devices[device->id] = captureDevice(rack, device->id);
    }
    return state;
}

} // namespace rackpanel
