#include "core/seat/client/unheld_edit.h"

#include "core/base/text.h"
#include "core/room/version_keeping.h"
#include "core/seat/rack_lock.h"

namespace rackpanel {

Result<Saved> editUnheldRoom(const RackPath &path, const RoomEdit &edit, const QString &by)
{
    const Result<std::unique_ptr<RackLock>> lock = RackLock::forKey(path.file);
    const Result<bool> isFree =
        lock ? (*lock)->tryAcquire(RackLock::HoldKind::Brief) : lock.error();
    if (!isFree || !*isFree)
        return isFree ? Error{Text::tr("%1 is in use by %2.").arg(path.named, (*lock)->holder())}
                      : isFree.error();
    const Room room = reread({.path = path,
                              .rack = {.file = path.file},
                              .presets = PresetIndex(path.presetFolders(), path.file)});
    Result<Plan> plan = planOf(edit, room);
    if (!plan)
        return plan.error();
    const Result<std::optional<Committed>> written = applyPlan(room, *plan, by).committed;
    const std::optional<Committed> committed = written ? *written : std::nullopt;
    if (!committed)
        return written ? Error{Text::tr("Others keep editing the room's files. Try again.")}
                       : written.error();
    plan->cautions += committed->troubles;
    return Saved{*plan, true, committed->file, committed->copy};
}

} // namespace rackpanel
