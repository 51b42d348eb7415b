#include "ui/controller/saving.h"

#include "core/base/text.h"
#include "ui/widgets/dialog.h"

#include <QApplication>
#include <QListWidget>

namespace rackpanel::ui {
namespace {

struct Attempt
{
    QPointer<WindowController> controller;
    QPointer<QWidget> asker;
    RoomEdit edit;
    Saving saving;
    bool hadAsker = false;
};

void attempt(const Attempt &what);

void tellOfFailure(const Attempt &what, const QString &reason)
{
    if (what.controller && what.asker && what.asker->isVisible() && what.saving.failed)
        what.saving.failed(reason);
    else if (what.controller && !reason.isEmpty())
        emit what.controller->noticed({.lines = {reason},
                                       .verb = Text::tr("Try Again"),
                                       .act = std::bind_front(attempt, what)});
}

void askForConsent(Attempt what, const QStringList &breaks)
{
    const Saving &saving = what.saving;
    auto *dialog = new Dialog(
        saving.title.isEmpty() ? Text::tr("Something Will Stop Working") : saving.title,
        what.asker && what.asker->isVisible() ? what.asker.data() : QApplication::activeWindow());
    if (!saving.question.isEmpty())
        dialog->addText(saving.question);
    if (!breaks.isEmpty()) {
        dialog->addText(Text::tr("If you go ahead:"));
        dialog->body().addWidget(createLineList(Text::tr("What stops working"), breaks), 1);
        dialog->resize(620, 300);
    }
    dialog->setWork(saving.verb.isEmpty() ? Text::tr("Save Anyway") : saving.verb,
                    [] { return Result<>(); });
    what.saving.mayBreak = breaks;
    what.saving.question.clear();
    QObject::connect(dialog, &QDialog::accepted, what.controller, std::bind_front(attempt, what));
    QObject::connect(dialog, &QDialog::rejected, what.controller,
                     [what] { tellOfFailure(what, {}); });
    dialog->openOnCancel();
}

void attempt(const Attempt &what)
{
    if (!what.controller)
        return;
    what.controller->seat().editor().edit(
        {what.edit, what.saving.mayBreak, !what.saving.question.isEmpty()},
        [what](const Result<Saved> &saved) {
            if (!what.controller)
                return;
            if (!saved || !saved->isApplied) {
                saved ? askForConsent(what, saved->plan.breaks)
                      : tellOfFailure(what, saved.error().text);
                return;
            }
            if (EditHistory &edits = what.controller->edits();
                what.saving.isUndoStep && !saved->plan.files.isEmpty())
                edits.record(edits.stepOf(saved->plan));
            if (const QStringList &cautions = saved->plan.cautions; !cautions.isEmpty())
                emit what.controller->noticed(
                    {.level = Notice::Level::Info,
                     .lines = QStringList{summaryOf(saved->plan.lines) + '.'} + cautions});
            if ((what.asker || !what.hadAsker) && what.saving.then)
                what.saving.then(*saved);
        });
}

} // namespace

void saveEdit(WindowController &controller, QWidget *asker, const RoomEdit &edit,
              const Saving &saving)
{
    attempt({&controller, asker, edit, saving, asker != nullptr});
}

QWidget *rackViewOf(QWidget *inside)
{
    while (inside->parentWidget() && inside->objectName() != WindowController::viewName)
        inside = inside->parentWidget();
    return inside;
}

} // namespace rackpanel::ui
