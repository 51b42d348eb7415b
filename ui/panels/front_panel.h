#pragma once

#include "ui/desk/device_handle.h"
#include "ui/widgets/dialog.h"

namespace rackpanel {
class SimulatedCard;
class SimulatedSwitcher;
} // namespace rackpanel

namespace rackpanel::ui {

/// A simulated device's own buttons and cable. It acts on the simulator and not on the rack, which
/// learns of it the way it would from a real unit.
class FrontPanel : public Dialog
{
    Q_OBJECT

public:
    FrontPanel(Desk &desk, const QString &id, QWidget *parent);

private:
    void addSwitcherKeys(SimulatedSwitcher &switcher);
    void addCardKeys(SimulatedCard &card);

    DeviceHandle m_handle;
};

} // namespace rackpanel::ui
