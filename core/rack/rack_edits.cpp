#include "core/base/text.h"
#include "core/device/relay_card.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"
#include "core/rack/records/history.h"

namespace rackpanel {
namespace {

/// Refuses an edit that would change the meaning of a load that is on, or of steps still to come.
Result<> checkEditFits(Rack &rack, const Plan &plan)
{
    for (const Change &relay : plan.needsOff) {
        const Device *card = rack.device(relay.device);
        if (const Reading now = card ? card->reading(relay.number) : Reading();
            now.confirmed == 1 || now.pending == 1)
            return Error{Text::tr("Nothing was changed, since %1 is on. Switch it off first.")
                             .arg(namesText({relay.channelId()}, rack.config()))};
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

} // namespace

void Rack::followEdits()
{
    RoomWriter &writer = m_document->writer();
    writer.vet = std::bind_front(checkEditFits, std::ref(*this));
    connect(&writer, &RoomWriter::writing, this, [this](const Plan &plan) {
        m_guard.distrustNumbers(plan.renumbered, std::numeric_limits<quint64>::max());
    });
    connect(&writer, &RoomWriter::written, this, [this](const Plan &plan, bool isApplied) {
        m_guard.distrustNumbers(plan.renumbered, m_lastOperation);
        if (!isApplied)
            return;
        m_history->forget(plan.renumbered);
        // The offer to switch them on again would now be for other loads.
        for (const QString &id : plan.renumbered) {
            if (auto *card = qobject_cast<RelayCard *>(device(id)))
                card->dropLost(card->lostRelays() | card->lostTimers());
        }
    });
    connect(&writer, &RoomWriter::troubled, this,
            [this](const QString &text) { logAndAlert(*this, {text}); });
}

} // namespace rackpanel
