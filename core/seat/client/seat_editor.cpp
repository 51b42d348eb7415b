#include "core/seat/client/seat_editor.h"

#include "core/seat/client/seat.h"

namespace rackpanel {

SeatEditor::SeatEditor(Seat &seat)
    : m_seat(seat),
      m_room{.path = seat.path(),
             .presets = PresetIndex(seat.path().presetFolders(), seat.path().file)},
      m_queue(Disk::system().createQueue(Disk::Use::Read))
{
}

void SeatEditor::edit(const Edit &edit, const Done &done)
{
    m_edits.append({edit, done});
    if (m_edits.size() == 1)
        plan();
}

Room SeatEditor::knownRoom() const
{
    Room room = m_room;
    // The holder's rack counts if the file is broken or gone.
    if (room.rack.source != m_seat.config().source) {
        room.rack = m_seat.config();
        room.rackDigest.clear();
    }
    room.isRackFromFile = m_seat.fileTrouble().isEmpty();
    return room;
}

void SeatEditor::plan()
{
    examine(
        [change = m_edits.first().change](const Room &room) {
            return std::pair(room, planOf(change, room));
        },
        [this](const std::pair<Room, Result<Plan>> &planned) {
            m_room = planned.first;
            if (const Result<Plan> &plan = planned.second)
                store(*plan);
            else // the error may be about an outside edit, which the seat has yet to show
                m_seat.ask(requests::Refresh{}, &m_seat,
                           [this, error = plan.error()](const events::Answer &) { finish(error); });
        });
}

void SeatEditor::store(const Plan &plan)
{
    const Waiting &edit = m_edits.first();
    const bool isAllowed = std::ranges::all_of(
        plan.breaks, [&edit](const QString &line) { return edit.mayBreak.contains(line); });
    m_seat.ask(requests::Store{plan, edit.isDryRun || !isAllowed}, &m_seat,
               std::bind_front(&SeatEditor::onAnswer, this, plan));
}

void SeatEditor::onAnswer(const Plan &plan, const events::Answer &answer)
{
    constexpr int mostTries = 10;
    if (const auto *saved = std::get_if<Saved>(&answer.value)) {
        m_seat.presets().refresh(
            [this, result = Saved{plan, saved->isApplied, saved->file, saved->copy}](
                const Result<> &) { finish(result); });
    } else if (!std::holds_alternative<events::StalePlan>(answer.value)) {
        finish(Error{answer.error});
    } else if (++m_edits.first().tries < mostTries) {
        this->plan();
    } else {
        finish(Error{Seat::tr("Others keep editing the room's files. Try again.")});
    }
}

void SeatEditor::finish(const Result<Saved> &result)
{
    const Done done = m_edits.takeFirst().done;
    if (!m_edits.isEmpty())
        plan();
    done(result);
    if (!m_seat.isBusy())
        emit m_seat.idle();
}

} // namespace rackpanel
