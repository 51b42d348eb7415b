#include "core/rack/watch/edit_check.h"

#include "core/base/text.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {

Result<> checkEditFits(Rack &rack, const Plan &plan)
{
    for (const Change &relay : plan.needsOff) {
        const Device *card = rack.device(relay.device);
        if (const Reading now = card ? card->reading(relay.number) : Reading();
            now.confirmed == 1 || now.pending == 1)
            return Error{Text::tr("Nothing was rewired, since %1 is on. Switch it off first.")
                             .arg(relayNames({relay.channelId()}, rack.config()))};
    }
    for (const RunningSequence &sequence :
         plan.renumbered.isEmpty() ? QList<RunningSequence>() : rack.sequencer().running()) {
        if (std::ranges::any_of(
                rack.sequencer().changesAhead(sequence.operation),
                [&plan](const Change &change) { return plan.renumbered.contains(change.device); }))
            return Error{
                Text::tr("Nothing was changed, since \"%1\" is running and would go on with "
                         "the old numbers. Stop it, or wait for its end.")
                    .arg(sequence.name)};
    }
    return {};
}

} // namespace rackpanel
