#include "core/rack/records/alerting.h"

#include "core/base/text.h"
#include "core/device/relay_card.h"
#include "core/model/targets.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

/// How an output or relay stands against what was wanted, the gravest first.
enum class Gap { StillOn, MayBeOn, StillOff, MayBeOff, WillDrop, NotRouted, OnAsWanted, None };

Gap gapOf(const Device &device, int number, int wanted)
{
    const Reading reading = device.reading(number);
    const auto *card = qobject_cast<const RelayCard *>(&device);
    if (reading.pending)
        return Gap::None;
    if (!card)
        return reading.lastKnown == wanted ? Gap::None : Gap::NotRouted;
    if (reading.lastKnown != 1 && wanted == 1)
        return reading.confirmed ? Gap::StillOff : Gap::MayBeOff;
    if (!reading.confirmed)
        return wanted == 1 || (reading.lastKnown == 0 && reading.failed != 1) ? Gap::None
                                                                              : Gap::MayBeOn;
    if (reading.confirmed == 0 || wanted != 1)
        return reading.confirmed == 0 ? Gap::None : Gap::StillOn;
    return card->runningTimers().contains(number) ? Gap::WillDrop : Gap::OnAsWanted;
}

QString sentenceFor(Gap gap, const QList<ChannelId> &channels, const RackConfig &rack)
{
    const std::array<std::array<QString, 2>, 7> forms{
        {{Text::tr("%1 is still on."), Text::tr("%1 are still on.")},
         {Text::tr("%1 may still be on."), Text::tr("%1 may still be on.")},
         {Text::tr("%1 is not on."), Text::tr("%1 are not on.")},
         {Text::tr("%1 may not be on."), Text::tr("%1 may not be on.")},
         {Text::tr("%1 will go off by itself."), Text::tr("%1 will go off by themselves.")},
         {Text::tr("%1 was not routed."), Text::tr("%1 were not routed.")},
         {Text::tr("%1 is on."), Text::tr("%1 are on.")}}};
    return forms.at(static_cast<size_t>(gap))
        .at(channels.size() > 1 ? 1 : 0)
        .arg(namesText(channels, rack, gap == Gap::NotRouted ? 3 : 8));
}

/// It leaves out what a command or a sequence is about to set.
QString consequenceOf(const QList<Change> &wanted, Rack &rack)
{
    QList<Change> ahead;
    for (const RunningSequence &sequence : rack.sequencer().running())
        ahead += rack.sequencer().changesAhead(sequence.operation);
    const Targets taken(ahead, rack.config());
    const Effects effects = effectsOf(wanted, rack.config());
    QMap<Gap, QList<ChannelId>> gaps;
    for (const auto &[channel, state] : effects.asKeyValueRange()) {
        const Device *device = rack.device(channel.first);
        if (device && channel.second >= 1 && channel.second <= device->model().channels()
            && !taken.sets(channel))
            gaps[gapOf(*device, channel.second, state)] << channel;
    }
    gaps.remove(Gap::None);
    QStringList sentences;
    for (const auto &[gap, channels] : gaps.asKeyValueRange())
        sentences << sentenceFor(gap, channels, rack.config());
    return sentences.join(' ');
}

/// Switches off each relay that the request names.
QList<Change> offsFor(const Request &request)
{
    QList<Change> offs;
    for (const Change &change : request.allChanges()) {
        const Change off{change.device, change.number, SwitchRelay{false}};
        if ((change.isRelayOff() || change.mayPowerOn()) && !offs.contains(off))
            offs << off;
    }
    return offs;
}

/// A step is covered by its sequence, and a scheduled run by the schedule until it ends or repeats.
bool hasOwnAlert(const Request &request)
{
    return request.stepOf == 0
           && (request.origin.kind != Origin::Kind::Schedule || request.repeats());
}

void alertOn(Rack &rack, const Request &request, const QString &cause, const QList<Change> &wanted)
{
    const QString text = Text::tr("Not completed: %1.").arg(request.by().toText());
    raiseAlert(rack, {text + ' ' + cause, wanted, text});
}

void onFinished(Rack &rack, const Report &report)
{
    const Request &request = report.request;
    const bool wasNoted = rack.alerts().noteEnd(report.operation);
    const QString cause = report.trouble(rack.config());
    if (cause.isEmpty() || !hasOwnAlert(request) || !(wasNoted || request.origin.isUnattended()))
        return;
    // Closing is a normal end for a sequence that repeats, unless relays are left on.
    if (!request.repeats())
        alertOn(rack, request, cause, request.allChanges());
    else if (!rack.isClosing() || !consequenceOf(offsFor(request), rack).isEmpty())
        alertOn(rack, request, cause, offsFor(request));
}

} // namespace

QString toText(const Incident &incident, Rack &rack)
{
    return (consequenceOf(incident.wanted, rack) + ' ' + incident.text).trimmed();
}

void setStandingAlerts(Rack &rack, const QString &topic, const QList<Incident> &incidents)
{
    QMap<QString, QString> texts;
    for (const Incident &incident : incidents)
        texts[incident.kind.isEmpty() ? incident.text : incident.kind] = toText(incident, rack);
    for (const QString &text : rack.alerts().setStanding(topic, texts))
        rack.activity().addFailure(text);
}

void raiseAlert(Rack &rack, const Incident &incident)
{
    rack.alerts().raise(toText(incident, rack),
                        incident.kind.isEmpty() ? incident.text : incident.kind);
}

void logAndAlert(Rack &rack, const Incident &incident, const Requester &by)
{
    rack.activity().addFailure(toText(incident, rack), by);
    raiseAlert(rack, incident);
}

Result<std::optional<int>> readAlertId(const std::optional<QString> &word)
{
    const std::optional<int> id = word ? parseWholeNumber(*word) : std::nullopt;
    if (word && !id)
        return Error{Text::tr("\"%1\" is not an alert's number.").arg(*word)};
    return id;
}

Result<> clearAlerts(Rack &rack, std::optional<int> id, const Requester &by,
                     const SharedTask::Done &saved)
{
    for (const Alert &alert : rack.alerts().all()) {
        if (!id || alert.id == id)
            rack.activity().add(
                {.text = Text::tr("Alert %1 is cleared: %2").arg(num(alert.id), alert.toText()),
                 .by = by});
    }
    return rack.alerts().clear(id, saved);
}

void alertOnFailures(Rack &rack)
{
    const auto noteStart = [&rack](quint64 operation, const Request &request) {
        if (hasOwnAlert(request))
            rack.alerts().noteStart(operation, {request.by().toText(), offsFor(request)});
    };
    QObject::connect(&rack.sequencer(), &Sequencer::began, &rack, noteStart);
    QObject::connect(&rack, &Rack::started, &rack,
                     [noteStart](quint64 operation, const Request &request) {
                         if (request.origin.isUnattended() && !request.sequence)
                             noteStart(operation, request);
                     });
    QObject::connect(&rack.sequencer(), &Sequencer::wentOnAfter, &rack,
                     [&rack](const QString &cause, const Request &sequence) {
                         alertOn(rack, sequence, cause, {});
                     });
    QObject::connect(&rack, &Rack::finished, &rack, std::bind_front(onFinished, std::ref(rack)));
}

} // namespace rackpanel
