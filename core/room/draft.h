#pragma once

#include "core/room/plan.h"
#include "core/room/room.h"

namespace rackpanel {

/// A room while an edit is worked out on it. Nothing here touches the disk.
class Draft
{
public:
    explicit Draft(const Room &room) : m_room(room) {}

    /// As it is before the edit.
    const Room &room() const { return m_room; }
    /// The rack, to be changed. What differs in the end is said by itself, unless say() was called.
    RackConfig &rack();
    /// Puts these bytes in the rack file's place, even if that cannot be read. With a `note`, what
    /// it held is kept beside it under a name that ends so. No relay that is on gets another limit.
    Result<> replaceRackFile(const QByteArray &bytes, const QString &note = {});
    /// The edit's first file is the one that Saved names.
    void change(const FileEdit &file) { m_plan.files << file; }
    /// Changes a preset's file in place, also where it is not understood.
    Result<> rewrite(const PresetIndex::Entry &entry,
                     const std::function<void(Json &root)> &change);

    void say(const QString &text) { m_plan.lines.append({text}); }
    /// For what the edit needs and warns of.
    Plan &plan() { return m_plan; }
    /// Fails unless the rack file can be read, and so brought into line with the edit.
    Result<> checkRackIsReadable() const;

    Result<Plan> finish();

private:
    Result<RackConfig> finishRack();

    const Room &m_room;
    std::optional<RackConfig> m_rack;
    /// It may then also bring back a folder that has gone.
    bool m_replacesRackFile = false;
    Plan m_plan;
};

/// An edit of a room. It runs on another thread, perhaps more than once, so it must own what it
/// uses. On an error it is dropped whole.
using RoomEdit = std::function<Result<>(Draft &)>;

RoomEdit ofRack(const RackEdit &change);
Result<Plan> planOf(const RoomEdit &edit, const Room &room);

} // namespace rackpanel
