#pragma once

#include "core/room/draft.h"
#include "core/seat/messages.h"
#include "core/storage/disk.h"

namespace rackpanel {

class Seat;

/// A seat's edits. An edit is code, which cannot travel, so it is planned here on another thread
/// and the holder gets the plan. They are made one after another, and none waits for the disk.
class SeatEditor
{
public:
    struct Edit
    {
        RoomEdit change;
        /// If the plan would break anything but this, it is not applied.
        QStringList mayBreak;
        bool isDryRun = false;
    };
    using Done = std::function<void(const Result<Saved> &)>;

    explicit SeatEditor(Seat &seat);

    /// `done` runs once the seat has the result, unless that is gone by then.
    void edit(const Edit &edit, const Done &done);
    /// Runs `look` on another thread, with the room as it is now. `done` gets its result.
    template <typename Look, typename Callback>
    void examine(Look look, Callback done)
    {
        m_queue->run([known = knownRoom(), look] { return look(reread(known)); }, done);
    }
    /// Within an edit's `done`, this is the room that it was planned for.
    const Room &plannedRoom() const { return m_room; }
    bool isBusy() const { return !m_edits.isEmpty(); }

private:
    struct Waiting : Edit
    {
        Done done;
        int tries = 0;
    };

    Room knownRoom() const;
    void plan();
    void store(const Plan &plan);
    void onAnswer(const Plan &plan, const events::Answer &answer);
    void finish(const Result<Saved> &result);

    Seat &m_seat;
    /// The first is under way.
    QList<Waiting> m_edits;
    /// As the last plan found it, so that the next reads only what has changed.
    Room m_room;
    std::unique_ptr<DiskQueue> m_queue;
};

} // namespace rackpanel
