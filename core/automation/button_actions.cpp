#include "core/automation/button_actions.h"

#include "core/base/text.h"
#include "core/model/recall.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {
namespace {

void recallForButton(Rack &rack, const QString &id, int button, Duration askedAt, Duration queuedAt)
{
    const DeviceConfig *card = rack.config().device(id);
    if (!card || !card->actions.contains(button))
        return;
    const QString by = Text::tr("button %1 of %2").arg(num(button), card->title());
    Result<Request> request = unattendedRecall(card->actions[button], rack.config(),
                                               {Origin::Kind::Button, by}, rack.presets().index());
    if (request) {
        request->origin.askedAt = askedAt;
        request->origin.queuedAt = queuedAt;
        rack.submit(*request);
        return;
    }
    rack.activity().add({.kind = Activity::Kind::Failure,
                         .text = request.error().text,
                         .by = by,
                         .device = id,
                         .number = button});
    raiseAlert(rack, {Text::tr("Nothing was done for %1. %2").arg(by, request.error().text)});
}

void onButton(Rack &rack, const QString &id, int button, bool down)
{
    // A serial server may replay old presses on connecting, and nobody is asking for those now.
    const Device &card = *rack.device(id);
    if (!down || !card.isRead() || !card.isSynchronised()
        || !rack.cards().swappedWith(id).isEmpty())
        return;
    const auto recall =
        std::bind_front(recallForButton, std::ref(rack), id, button, rack.stalls().arrival());
    // A preset that is not in memory may have been written a moment ago.
    const QString name = rack.config().device(id)->actions.value(button);
    if (name.isEmpty() || rack.presets().index().contains(name))
        recall(rack.clock().now());
    else
        rack.withFreshFiles(&rack.presets(), &rack, recall);
}

void warnOfButtons(Rack &rack)
{
    const PresetIndex &presets = rack.presets().index();
    for (const DeviceConfig *card : rack.config().devices()) {
        for (const auto &[button, name] : card->actions.asKeyValueRange()) {
            const Result<Preset> own = presets.findForRack(name);
            const Result<Preset> listed = presets.find(name);
            if (own && (!listed || own->file == listed->file))
                continue;
            const QString cause =
                own ? Text::tr("It recalls %1, and not %2, which has the same name.")
                          .arg(own->file, listed->file)
                    : own.error().text;
            rack.activity().addFailure(Text::tr("Button %1 of %2 is set to recall \"%3\". %4")
                                           .arg(num(button), card->title(), name, cause));
        }
    }
}

} // namespace

void enableButtonActions(Rack &rack)
{
    QObject::connect(&rack, &Rack::buttonChanged, &rack, std::bind_front(onButton, std::ref(rack)));
    rack.presets().refresh([&rack](const Result<> &) { warnOfButtons(rack); });
}

} // namespace rackpanel
