#include "ui/wiring/wiring_actions.h"

#include "core/base/text.h"
#include "core/base/while_alive.h"
#include "ui/widgets/plain_text.h"
#include "ui/wiring/swap_dialog.h"

#include <QListWidget>
#include <QMenu>

namespace rackpanel::ui {
namespace {

void showUses(WindowController &controller, const QString &what,
              const std::function<QList<Use>(const Room &)> &find, QWidget *inside)
{
    auto *dialog = new Dialog(Text::tr("Used By"), rackViewOf(inside));
    auto *heading = new PlainLabel(what);
    heading->setObjectName("summary");
    QListWidget *list = createLineList(Text::tr("Uses"));
    dialog->body().addWidget(heading);
    dialog->body().addWidget(list, 1);
    const auto show = [what, heading, list](const QList<Use> &uses) {
        heading->setText(
            (uses.isEmpty() ? Text::tr("Nothing uses %1.") : Text::tr("These use %1:")).arg(what));
        setLines(*list, textsOf(uses, &Use::text));
    };
    controller.seat().editor().examine(find, whileAlive(list, show));
    dialog->buttons().addButton(QDialogButtonBox::Close);
    dialog->setManualPage("changes.md#what-uses-it");
    dialog->resize(560, 340);
    dialog->open();
}

} // namespace

void addWiringActions(QMenu &menu, WindowController &controller, const Subject &subject,
                      QWidget *inside)
{
    if (!controller.mayEdit())
        return;
    QWidget *view = rackViewOf(inside);
    menu.addAction(Text::tr("Used By…"), view, [&controller, subject, view] {
        showUses(controller, printable(toText(subject, controller.config())),
                 std::bind_front(usesOf, subject), view);
    });
    if (subject.kind)
        menu.addAction(Text::tr("Swap With…"), view, [&controller, subject, view] {
            (new SwapDialog(controller, subject, view))->open();
        });
}

void showUsesOfPreset(WindowController &controller, const QString &name, QWidget *inside)
{
    showUses(controller, Text::tr("the preset \"%1\"").arg(printable(name)),
             std::bind_front(usesOfPreset, name), inside);
}

} // namespace rackpanel::ui
