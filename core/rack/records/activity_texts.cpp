#include "core/rack/records/activity_texts.h"

#include "core/base/text.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

Requester causeOf(const Movement &movement, bool isSwitcher)
{
    switch (movement.cause) {
    case Movement::Cause::Command:
        return movement.by;
    case Movement::Cause::FrontPanel:
        return isSwitcher ? Text::tr("front panel") : Text::tr("card's button");
    case Movement::Cause::Timer:
        return Text::tr("timer");
    case Movement::Cause::WhileOffline:
        break;
    }
    return Text::tr("while offline");
}

void logMovement(Rack &rack, const QString &id, const Movement &movement)
{
    const bool isSwitcher = rack.device(id)->model().isSwitcher();
    const Action action =
        isSwitcher ? Action(Route{movement.to}) : Action(SwitchRelay{movement.to == 1});
    const QString text = toText(Change{id, movement.number, action}, rack.config());
    const Activity activity{.kind = isSwitcher ? Activity::Kind::Route : Activity::Kind::Relay,
                            .text = movement.timed ? Text::tr("%1, with a timer").arg(text) : text,
                            .by = causeOf(movement, isSwitcher),
                            .device = id,
                            .number = movement.number,
                            .value = movement.to};
    if (rack.sequencer().isRepeatingStep(movement.operation))
        rack.activity().mention(activity);
    else
        rack.activity().add(activity);
}

void logState(Rack &rack, const QString &id)
{
    // Every one-shot command connects, so going online is logged only in a live rack.
    if (rack.isLive() || !rack.device(id)->isOnline())
        rack.activity().add(stateActivity(rack, id));
}

void logButton(Rack &rack, const QString &id, int button, bool down)
{
    const QString text =
        down ? Text::tr("%1, button %2: pressed") : Text::tr("%1, button %2: released");
    rack.activity().add({.kind = Activity::Kind::Button,
                         .text = text.arg(rack.config().device(id)->title(), num(button)),
                         .device = id,
                         .number = button,
                         .value = down ? 1 : 0});
}

void logReport(Rack &rack, const Report &report)
{
    const Request &request = report.request;
    // A step is covered by the report of its sequence.
    if (request.stepOf != 0)
        return;
    // Routes and relays are logged by logMovement() instead.
    for (const auto &[change, outcome] : report.items) {
        if (outcome.confirmed() && (change.isSetting() || change.as<FactoryReset>()))
            rack.activity().add({.kind = Activity::Kind::Setting,
                                 .text = toText(change, rack.config()),
                                 .by = request.by(),
                                 .device = change.device,
                                 .number = change.number});
    }
    for (const QString &remark : report.remarks(rack.config()))
        rack.activity().add(
            {.kind = report.isComplete() ? Activity::Kind::Note : Activity::Kind::Failure,
             .text = remark,
             .by = request.by()});
    const bool wasRefused = report.items.isEmpty() && !report.cutShort.isEmpty();
    if (!request.title.isEmpty() && !wasRefused && !request.repeats())
        rack.activity().add(
            {.text = Text::tr("%1: %2 of %3 confirmed")
                         .arg(request.title, num(report.count(Outcome::Kind::Confirmed)),
                              num(report.items.size())),
             .by = request.by()});
}

void logEdit(Rack &rack, const QList<EditLine> &lines, const Requester &by)
{
    // An import of a thousand labels must not push the rest of the day out of the log.
    constexpr qsizetype most = 64;
    for (const EditLine &line : lines.mid(0, most))
        rack.activity().add(
            {.text = line.text, .by = by, .device = line.device, .number = line.number});
    if (lines.size() > most)
        rack.activity().add(
            {.text = Text::tr("Further changes in that edit: %1").arg(lines.size() - most),
             .by = by});
}

/// A timer on a relay that is on moves nothing, yet it decides when the relay goes off.
void logTimersOnLiveRelays(Rack &rack)
{
    const auto switchedOn = std::make_shared<QMultiHash<quint64, ChannelId>>();
    QObject::connect(&rack, &Rack::moved, &rack,
                     [switchedOn](const QString &id, const Movement &movement) {
                         if (movement.operation != 0 && movement.to == 1)
                             switchedOn->insert(movement.operation, {id, movement.number});
                     });
    QObject::connect(&rack, &Rack::finished, &rack, [&rack, switchedOn](const Report &report) {
        for (const auto &[change, outcome] : report.items) {
            if (outcome.confirmed() && change.as<StartTimer>() && !report.request.sequence
                && !switchedOn->contains(report.operation, change.channelId())
                && !rack.sequencer().isRepeatingStep(report.operation))
                rack.activity().add(
                    {.text = Text::tr("%1; it was on already").arg(toText(change, rack.config())),
                     .by = report.request.by(),
                     .device = change.device,
                     .number = change.number});
        }
        switchedOn->remove(report.operation);
    });
}

} // namespace

Activity stateActivity(const Rack &rack, const QString &id)
{
    const Device &device = *rack.device(id);
    const QString title = rack.config().device(id)->title();
    if (device.isOnline())
        return {.kind = Activity::Kind::Online,
                .text = Text::tr("%1 is online").arg(title),
                .device = id};
    return {.kind = Activity::Kind::Offline,
            .text = Text::tr("%1 is offline. %2").arg(title, device.trouble()),
            .device = id};
}

void logActivityOf(Rack &rack)
{
    QObject::connect(&rack, &Rack::moved, &rack, std::bind_front(logMovement, std::ref(rack)));
    QObject::connect(&rack, &Rack::deviceStateChanged, &rack,
                     std::bind_front(logState, std::ref(rack)));
    QObject::connect(&rack, &Rack::buttonChanged, &rack,
                     std::bind_front(logButton, std::ref(rack)));
    logTimersOnLiveRelays(rack);
    QObject::connect(&rack, &Rack::finished, &rack, std::bind_front(logReport, std::ref(rack)));
    QObject::connect(&rack.document().writer(), &RoomWriter::edited, &rack,
                     std::bind_front(logEdit, std::ref(rack)));
}

} // namespace rackpanel
