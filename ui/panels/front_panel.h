#pragma once

#include "ui/controller/device_handle.h"
#include "ui/widgets/dialog.h"

namespace rackpanel::ui {

/// A simulated device's own buttons and cable. It acts on the simulator and not on the rack, which
/// learns of it the way it would from a real unit.
class FrontPanel : public Dialog
{
    Q_OBJECT

public:
    FrontPanel(WindowController &controller, const QString &id, QWidget *parent);

private:
    void addSwitcherKeys();
    void addCardKeys();
    void addSwitch(const QString &name, const QString &text, requests::Touch::Part part,
                   bool FrontState::*state);
    /// Runs `show` now and after each change.
    void follow(const std::function<void(const FrontState &)> &show);
    void touch(requests::Touch::Part part, int number, int value);

    DeviceHandle m_handle;
};

} // namespace rackpanel::ui
