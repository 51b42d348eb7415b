#include "ui/panels/device_menu.h"

#include "core/base/text.h"
#include "core/room/adding.h"
#include "ui/controller/saving.h"
#include "ui/panels/front_panel.h"
#include "ui/setup/check_dialog.h"
#include "ui/setup/device_dialog.h"
#include "ui/setup/link_dialog.h"
#include "ui/wiring/wiring_actions.h"

#include <QMenu>

namespace rackpanel::ui {
namespace {

template <typename Kind>
void openForDevice(WindowController &controller, const QString &id, QWidget *parent)
{
    (new Kind(controller, id, parent))->open();
}

void askToRemove(WindowController &controller, const QString &id, QWidget *view)
{
    const QString title = controller.config().device(id)->title();
    const auto before = std::make_shared<RackConfig>();
    const auto remove = [id, before](RackConfig &config) -> Result<> {
        *before = config;
        config.remove(id);
        return before->device(id) ? Result<>() : config.resolve(id).error();
    };
    const auto offerBack = [&controller, id, title, before](const Saved &) {
        emit controller.noticed({.level = Notice::Level::Info,
                                 .lines = {Text::tr("Removed %1.").arg(title)},
                                 .verb = Text::tr("Restore"),
                                 .act = [&controller, undo = ofRack(undoRemoval(id, *before))] {
                                     saveEdit(controller, nullptr, undo);
                                 }});
    };
    saveEdit(
        controller, view, ofRack(remove),
        {.then = offerBack,
         .question =
             Text::tr("Remove %1 from the rack, with its labels and rules? Nothing is switched.")
                 .arg(title),
         .title = Text::tr("Remove Device"),
         .verb = Text::tr("Remove")});
}

} // namespace

void fillDeviceMenu(QMenu &menu, WindowController &controller, const QString &id, QWidget *inside)
{
    const DeviceConfig *device = controller.config().device(id);
    if (!device || !controller.mayEdit())
        return;
    QWidget *view = rackViewOf(inside);
    const auto add = [&](const QString &text,
                         void (*show)(WindowController &, const QString &, QWidget *)) {
        menu.addAction(text, view, [&controller, id, view, show] {
            if (controller.config().device(id))
                show(controller, id, view);
        });
    };
    if (!device->model->isSwitcher())
        menu.addAction(Text::tr("Card &Settings"), view,
                       [&controller, id] { emit controller.benchAsked(id); });
    add(Text::tr("&Edit Device…"), [](WindowController &to, const QString &which, QWidget *parent) {
        (new DeviceDialog(to, *to.config().device(which), parent))->open();
    });
    add(Text::tr("&Link Health and Timing…"), openForDevice<LinkDialog>);
    add(Text::tr("&Check This Unit…"), openForDevice<CheckDialog>);
    addWiringActions(menu, controller, {id}, view);
    if (controller.state().device(id).front)
        add(Text::tr("&Front Panel"), showFrontPanel);
    menu.addSeparator();
    add(Text::tr("&Remove Device…"), askToRemove);
}

void showFrontPanel(WindowController &controller, const QString &id, QWidget *inside)
{
    QWidget *view = rackViewOf(inside);
    auto *panel = view->findChild<FrontPanel *>("front:" + id);
    if (!panel) {
        panel = new FrontPanel(controller, id, view);
        panel->setObjectName("front:" + id);
    }
    panel->show();
    panel->raise();
}

} // namespace rackpanel::ui
