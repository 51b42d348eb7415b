#include "ui/window/edit_actions.h"

#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

#include <QAction>

namespace rackpanel::ui {

EditActions::EditActions(QWidget *window)
    : QObject(window),
      undo(create("undo", tr("&Undo"), {QKeySequence::Undo})),
      redo(create("redo", tr("&Redo"), {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y})),
      takeMode(create("stage", tr("Take &Mode"), {Qt::CTRL | Qt::Key_T})),
      take(create("take", tr("&Take"), {Qt::Key_Return, Qt::Key_Enter})),
      cancel(create("close", tr("&Cancel"), {Qt::Key_Escape}))
{
    takeMode->setCheckable(true);
    takeMode->setToolTip(tr("Clicks stage changes and send nothing until Take (Ctrl+T)"));
    take->setIcon(icon("take", &Theme::staged));
    connect(undo, &QAction::triggered, this, [this] { undoOrRedo(UndoRequest::Direction::Undo); });
    connect(redo, &QAction::triggered, this, [this] { undoOrRedo(UndoRequest::Direction::Redo); });
    connect(takeMode, &QAction::triggered, this,
            [this](bool on) { m_controller->setTakeMode(on); });
    connect(take, &QAction::triggered, this, [this] { m_controller->take(); });
    connect(cancel, &QAction::triggered, this, [this] { m_controller->stage().take(); });
    refresh();
}

QAction *EditActions::create(const QString &iconName, const QString &text,
                             const QList<QKeySequence> &keys)
{
    auto *action = new QAction(icon(iconName), text, this);
    action->setShortcuts(keys);
    // Holding a key down must not undo many steps.
    action->setAutoRepeat(false);
    return action;
}

void EditActions::setController(WindowController *controller)
{
    m_controller = controller;
    if (controller) {
        connect(controller, &WindowController::modeChanged, this, &EditActions::refresh);
        connect(&controller->stage(), &Stage::changed, this, &EditActions::refresh);
        connect(&controller->edits(), &EditHistory::changed, this, &EditActions::refresh);
    }
    refresh();
}

void EditActions::describe(QAction *action, UndoRequest::Direction direction)
{
    const QString step = m_controller ? m_controller->edits().nextTitle(direction) : QString();
    const bool isUndo = direction == UndoRequest::Direction::Undo;
    const QString verb = isUndo ? tr("&Undo") : tr("&Redo");
    action->setText(step.isEmpty() ? verb : verb + ": " + menuText(step));
    action->setIconText(QString(verb).remove('&'));
    action->setData(step);
    enableIf(action, !step.isEmpty(),
             isUndo ? tr("There is nothing to undo.") : tr("Nothing has been undone."),
             action->iconText() + ": " + step);
}

void EditActions::refresh()
{
    describe(undo, UndoRequest::Direction::Undo);
    describe(redo, UndoRequest::Direction::Redo);
    takeMode->setEnabled(m_controller);
    takeMode->setChecked(m_controller && m_controller->isTakeMode());

    const qsizetype staged = m_controller ? m_controller->stage().size() : 0;
    const QString idle = takeMode->isChecked() ? tr("Nothing is staged.")
                                               : tr("Turn on Take Mode to stage changes.");
    take->setText(staged > 0 ? tr("&Take %1").arg(staged) : tr("&Take"));
    enableIf(take, staged > 0, idle, tr("Send everything that is staged (Enter)"));
    enableIf(cancel, staged > 0, idle, tr("Drop everything that is staged (Escape)"));
}

void EditActions::undoOrRedo(UndoRequest::Direction direction)
{
    if (!m_controller->edits().undoOrRedo(direction, qobject_cast<QWidget *>(parent())))
        askHolder({.direction = direction, .relays = UndoRequest::Relays::Ask});
}

void EditActions::askHolder(const UndoRequest &undo)
{
    m_controller->seat().undoOrRedo(undo, m_controller, [this, undo](const UndoResult &result) {
        if (!result.wouldSwitch.isEmpty())
            askAboutRelays(undo, result);
        else if (!result.refusal.isEmpty())
            m_controller->inform(result.refusal);
        else if (!result.leftAlone.isEmpty())
            m_controller->inform(result.leftAlone + result.report.remarks(m_controller->config()));
    });
}

void EditActions::askAboutRelays(UndoRequest undo, const UndoResult &question)
{
    constexpr qsizetype listed = 16;
    const QStringList &relays = question.wouldSwitch;
    const QString list =
        relays.mid(0, listed).join('\n')
        + (relays.size() > listed ? '\n' + tr("and %1 more").arg(relays.size() - listed)
                                  : QString());
    undo.step = question.step;
    const auto answer = [this, undo](UndoRequest::Relays choice) {
        askHolder({.direction = undo.direction, .relays = choice, .step = undo.step});
    };
    Dialog *dialog =
        confirm(qobject_cast<QWidget *>(parent()), tr("Switch Relays?"),
                tr("This step would switch relays:\n\n%1").arg(list), tr("Switch Them"),
                std::bind_front(answer, UndoRequest::Relays::Switch));
    dialog->addButton(tr("Leave Them"), [dialog, answer] {
        dialog->reject();
        answer(UndoRequest::Relays::Leave);
    });
    connect(m_controller, &QObject::destroyed, dialog, &QDialog::reject);
}

} // namespace rackpanel::ui
