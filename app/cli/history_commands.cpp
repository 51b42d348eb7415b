#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/rack/records/history.h"

namespace rackpanel::cli {

Result<> undoOrRedo(UndoRequest::Direction direction, CommandContext &context)
{
    if (!context.rack().isLive()) {
        context.fail(DeviceFailure,
                     Text::tr("The history is kept by the window or rackctl serve, and "
                              "neither holds this rack."));
        return {};
    }
    if (context.invocation().has("device"))
        return Error{Text::tr("A step is undone as a whole, so --device does not go with it.")};
    using enum UndoRequest::Relays;
    const UndoRequest undo{.direction = direction,
                           .origin = context.origin(),
                           .relays = context.invocation().has("yes") ? Switch : AskBeforeOn};
    context.rack().history().undoOrRedo(undo, &context, [&context](const UndoResult &result) {
        if (!result.wouldSwitch.isEmpty())
            context.fail(WrongCall,
                         Text::tr("That would switch relays on: %1. Add --yes to go ahead.")
                             .arg(result.wouldSwitch.join("; ")));
        else if (!result.refusal.isEmpty())
            context.fail(DeviceFailure, result.refusal);
        else
            context.conclude(result.report, result.leftAlone);
    });
    return {};
}

} // namespace rackpanel::cli
