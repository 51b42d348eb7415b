#include "core/rack/records/alerting.h"

#include "core/base/text.h"
#include "core/rack/rack.h"

namespace rackpanel {
namespace {

QString leftOnText(const Rack &rack, const QList<ChannelId> &relays)
{
    QList<ChannelId> on;
    QList<ChannelId> unknown;
    for (const ChannelId &relay : relays) {
        const Device *card = rack.device(relay.first);
        if (!card || card->model().isSwitcher() || !k8090::allRelays.contains(relay.second))
            continue;
        if (const std::optional<int> state = card->reading(relay.second).confirmed; state != 0)
            (state ? on : unknown) << relay;
    }
    QStringList sentences;
    if (!on.isEmpty())
        sentences << Text::tr("Left on: %1.").arg(relayNames(on, rack.config()));
    if (!unknown.isEmpty())
        sentences << Text::tr("May be on: %1.").arg(relayNames(unknown, rack.config()));
    return sentences.join(' ');
}

Incident incidentOf(const Rack &rack, const Report &report, const QString &by,
                    const QList<Change> &changes)
{
    constexpr qsizetype mostRemarks = 4;
    QStringList remarks = report.remarks(rack.config());
    if (remarks.size() > mostRemarks)
        remarks = remarks.first(mostRemarks) << Text::tr("The activity log has the rest.");
    return {Text::tr("Not completed: %1. %2").arg(by, remarks.join(' ')), relaysOf(changes)};
}

bool needsAlert(Rack &rack, const Report &report, bool hadBegun)
{
    const Request &request = report.request;
    // A superseded change is not a failure, since a later request replaced it on purpose.
    if (!request.sequence)
        return request.origin.isUnattended()
               && report.count(Outcome::Kind::Confirmed) + report.count(Outcome::Kind::Superseded)
                      < report.items.size();
    // Refusing a sequence because it is already running is not a failure.
    if (!hadBegun)
        return request.origin.isUnattended()
               && std::ranges::count(rack.sequencer().running(), request.sequence->name,
                                     &RunningSequence::name)
                      == 0;
    // Closing is a normal end for a repeating sequence, unless relays are left on.
    if (request.sequence->repeats && rack.isClosing())
        return !leftOnText(rack, relaysOf(request.allChanges())).isEmpty();
    return !report.cutShort.isEmpty() && !report.wasStopped;
}

} // namespace

QString toText(const Incident &incident, const Rack &rack)
{
    // The list of relays left on matters most, so the rest of the text is cut to fit.
    const QString leftOn = leftOnText(rack, incident.relays).left(AlertList::longestText / 2);
    const QString text =
        incident.text.left(AlertList::longestText - leftOn.size() - 1) + ' ' + leftOn;
    return text.trimmed();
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
        rack.alerts().noteStart(operation, {request.by().toText(), relaysOf(request.allChanges())});
    };
    QObject::connect(&rack.sequencer(), &Sequencer::began, &rack, noteStart);
    QObject::connect(&rack, &Rack::started, &rack,
                     [noteStart](quint64 operation, const Request &request) {
                         if (request.origin.isUnattended() && !request.sequence)
                             noteStart(operation, request);
                     });
    QObject::connect(
        &rack.sequencer(), &Sequencer::wentOnAfter, &rack,
        [&rack](const Report &step, const Request &sequence) {
            raiseAlert(rack, incidentOf(rack, step, sequence.by().toText(), step.request.changes));
        });
    QObject::connect(&rack, &Rack::finished, &rack, [&rack](const Report &report) {
        const Request &request = report.request;
        if (needsAlert(rack, report, rack.alerts().noteEnd(report.operation)))
            raiseAlert(rack, incidentOf(rack, report, request.by().toText(), request.allChanges()));
    });
}

QList<ChannelId> relaysOf(const QList<Change> &changes)
{
    QList<ChannelId> relays;
    for (const Change &change : changes) {
        if (change.as<SwitchRelay>() || change.as<ToggleRelay>() || change.as<StartTimer>())
            relays << change.channelId();
    }
    std::ranges::sort(relays);
    relays.erase(std::unique(relays.begin(), relays.end()), relays.end());
    return relays;
}

QList<ChannelId> relaysOf(const QString &card, ChannelSet relays)
{
    return relaysOf(changesFor(card, relays, SwitchRelay{}));
}

QString relayNames(const QList<ChannelId> &relays, const RackConfig &rack)
{
    QStringList cards;
    QString last;
    for (const auto &[id, relay] : relays) {
        const DeviceConfig *card = rack.device(id);
        if (!card)
            continue;
        if (std::exchange(last, id) != id)
            cards << card->title();
        cards.last() += ", " + card->mention(LabelKind::Relay, relay);
    }
    return cards.join("; ");
}

} // namespace rackpanel
