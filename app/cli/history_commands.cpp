#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/rack/history.h"

namespace rackpanel::cli {
namespace {

Result<> travel(Run &run, Trip::Direction direction)
{
    if (!run.rack().isLive()) {
        run.fail(DeviceFailure, Text::tr("The history is kept by the window or rackctl serve, and "
                                         "neither holds this rack."));
        return {};
    }
    if (run.call().has("device"))
        return Error{Text::tr("A step is undone as a whole, so --device does not go with it.")};
    const Trip trip{.direction = direction,
                    .by = "rackctl",
                    .relays = run.call().has("yes") ? Trip::Relays::SwitchOn : Trip::Relays::Ask,
                    .replaceable = false,
                    .askedAt = run.askedAt()};
    run.rack().history().travel(trip, &run, [&run](const TripResult &result) {
        if (!result.wouldPowerOn.isEmpty())
            run.fail(WrongCall, Text::tr("That would switch relays on: %1. Add --yes to go ahead.")
                                    .arg(result.wouldPowerOn.join("; ")));
        else if (!result.refusal.isEmpty())
            run.fail(DeviceFailure, result.refusal);
        else
            run.conclude(result.report, result.leftAlone);
    });
    return {};
}

} // namespace

Result<> undo(Run &run)
{
    return travel(run, Trip::Direction::Undo);
}

Result<> redo(Run &run)
{
    return travel(run, Trip::Direction::Redo);
}

} // namespace rackpanel::cli
