#include "ui/panels/device_menu.h"

#include "core/base/text.h"
#include "ui/panels/front_panel.h"
#include "ui/relays/card_settings_dialog.h"
#include "ui/setup/device_dialog.h"
#include "ui/setup/link_dialog.h"

#include <QMenu>

namespace rackpanel::ui {
namespace {

/// Finds the rack view to parent a dialog to, since the dialog's own edit may delete the panel.
QWidget *viewOf(QWidget *inside)
{
    while (inside->parentWidget() && inside->objectName() != WindowController::viewName)
        inside = inside->parentWidget();
    return inside;
}

void askToRemove(WindowController &controller, const QString &id, QWidget *view)
{
    const QString question =
        Text::tr("Remove %1 from the rack, with its labels and locks? Nothing is switched. Presets "
                 "that name it cannot be recalled until they are edited.")
            .arg(controller.config().device(id)->title());
    confirm(view, Text::tr("Remove Device"), question, Text::tr("Remove"), [&controller, id] {
        controller.check(controller.seat().edit([&id](RackConfig &config) {
            config.remove(id);
            return Result<>();
        }));
    });
}

} // namespace

void fillDeviceMenu(QMenu &menu, WindowController &controller, const QString &id, QWidget *inside)
{
    const DeviceConfig *device = controller.config().device(id);
    if (!device || !controller.mayEdit())
        return;
    QWidget *view = viewOf(inside);
    const auto add = [&](const QString &text,
                         void (*show)(WindowController &, const QString &, QWidget *)) {
        menu.addAction(text, view, [&controller, id, view, show] {
            if (controller.config().device(id))
                show(controller, id, view);
        });
    };
    if (!device->model->isSwitcher())
        add(Text::tr("Card &Settings…"), showCardSettings);
    add(Text::tr("&Edit Device…"), [](WindowController &to, const QString &which, QWidget *parent) {
        (new DeviceDialog(to, *to.config().device(which), parent))->open();
    });
    add(Text::tr("&Link Health and Timing…"),
        [](WindowController &to, const QString &which, QWidget *parent) {
            (new LinkDialog(to, which, parent))->open();
        });
    if (controller.state().device(id).front)
        add(Text::tr("&Front Panel"), showFrontPanel);
    menu.addSeparator();
    add(Text::tr("&Remove Device…"), askToRemove);
}

void showCardSettings(WindowController &controller, const QString &id, QWidget *inside)
{
    (new CardSettingsDialog(controller, id, viewOf(inside)))->open();
}

void showFrontPanel(WindowController &controller, const QString &id, QWidget *inside)
{
    QWidget *view = viewOf(inside);
    auto *panel = view->findChild<FrontPanel *>("front:" + id);
    if (!panel) {
        panel = new FrontPanel(controller, id, view);
        panel->setObjectName("front:" + id);
    }
    panel->show();
    panel->raise();
}

} // namespace rackpanel::ui
