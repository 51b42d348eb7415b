#include "ui/controller/edit_history.h"

#include "core/room/edits.h"
#include "ui/controller/saving.h"

namespace rackpanel::ui {

EditHistory::EditHistory(WindowController &controller) : m_controller(controller)
{
    connect(&controller.seat(), &Seat::stepsChanged, this, &EditHistory::changed);
    // Another holder counts its steps anew.
    connect(&controller.seat(), &Seat::contactChanged, this, [this] {
        m_steps.clear();
        emit changed();
    });
}

EditHistory::Step EditHistory::stepOf(const Plan &plan) const
{
    return {summaryOf(plan.lines), reversalOf(plan, m_controller.seat().editor().plannedRoom()),
            !plan.renumbered.isEmpty()};
}

void EditHistory::record(const Step &step)
{
    m_steps.remove(Direction::Redo);
    push(Direction::Undo, step);
}

void EditHistory::recordLasting(const QString &title)
{
    record({title, [title](Draft &) -> Result<> {
                return Error{tr("Undo does not take that back: %1.").arg(title)};
            }});
}

void EditHistory::push(Direction direction, Step step)
{
    // Each holds a copy of the files that it changed.
    constexpr qsizetype depth = 30;
    step.order = holdersNext(direction).order;
    if ((m_steps[direction] << step).size() > depth)
        m_steps[direction].removeFirst();
    emit changed();
}

const UndoStep &EditHistory::holdersNext(Direction direction) const
{
    const events::Steps &steps = m_controller.seat().steps();
    return direction == Direction::Undo ? steps.undo : steps.redo;
}

bool EditHistory::isEditNext(Direction direction) const
{
    return m_controller.mayEdit() && !m_steps[direction].isEmpty()
           && m_steps[direction].last().order >= holdersNext(direction).order;
}

QString EditHistory::nextTitle(Direction direction) const
{
    return isEditNext(direction) ? m_steps[direction].last().title : holdersNext(direction).title;
}

bool EditHistory::undoOrRedo(Direction direction, QWidget *window)
{
    const Seat &seat = m_controller.seat();
    // What is under way is the last thing done, and is no step yet.
    if (m_controller.seat().editor().isBusy() || (isEditNext(direction) && seat.isBusy())) {
        m_controller.inform(tr("The last step is still under way, so nothing was done."));
        return true;
    }
    if (!isEditNext(direction))
        return false;
    const bool isUndo = direction == Direction::Undo;
    const Step step = m_steps[direction].takeLast();
    emit changed();
    const QString text = (isUndo ? tr("Undo: %1") : tr("Redo: %1")).arg(step.title);
    const auto isPossible = std::make_shared<bool>(true);
    const auto edit = [text, isPossible, reversal = step.reversal](Draft &draft) {
        draft.say(text);
        Result<> reversed = reversal(draft);
        *isPossible = bool(reversed);
        return reversed;
    };
    const auto done = [this, isUndo, text, title = step.title](const Saved &saved) {
        m_controller.inform(text);
        Step back = stepOf(saved.plan);
        back.title = title;
        push(isUndo ? Direction::Redo : Direction::Undo, back);
    };
    // A step that can never be taken is dropped, so that those beneath it can be reached.
    const auto failed = [this, direction, step, isPossible](const QString &reason) {
        if (*isPossible)
            push(direction, step);
        if (!reason.isEmpty())
            emit m_controller.noticed({.lines = {reason}});
    };
    saveEdit(m_controller, window, edit,
             {.then = done,
              .failed = failed,
              .question = step.renumbers ? text + '?' : QString(),
              .title = isUndo ? tr("Undo") : tr("Redo"),
              .verb = isUndo ? tr("Undo") : tr("Redo"),
              .isUndoStep = false});
    return true;
}

} // namespace rackpanel::ui
