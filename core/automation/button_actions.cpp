#include "core/automation/button_actions.h"

#include "core/automation/unattended_recall.h"
#include "core/text.h"

namespace rackpanel {
namespace {

void recallForButton(Rack &rack, const QString &id, int button)
{
    const DeviceConfig *card = rack.config().device(id);
    if (!card || !card->actions.contains(button))
        return;
    const QString by = Text::tr("button %1 of %2").arg(num(button), card->title());
    const Result<Request> request = unattendedRecall(rack, card->actions[button], by);
    if (request)
        rack.submit(*request);
    else
        rack.activity().add({.kind = Activity::Kind::Failure,
                             .text = request.error().text,
                             .by = by,
                             .device = id,
                             .number = button});
}

} // namespace

void enableButtonActions(Rack &rack)
{
    QObject::connect(&rack, &Rack::buttonChanged, &rack,
                     [&rack](const QString &id, int button, bool down) {
                         // A serial server may replay old presses on connecting, and nobody is
                         // asking for those now.
                         const Device &card = *rack.device(id);
                         if (down && card.isRead() && card.isInStep())
                             recallForButton(rack, id, button);
                     });
}

} // namespace rackpanel
