#include "core/base/text.h"
#include "core/config/holds.h"
#include "core/rack/rack.h"
#include "core/rack/records/alerting.h"

namespace rackpanel {
namespace {

/// The consequence is the alert's kind, so that an edit elsewhere in the file raises no new one.
Incident fileIncident(const QString &consequence, const QString &cause)
{
    return {.text = consequence + ' ' + cause, .kind = consequence};
}

Incident lastGoodRack(const RoomDocument &document)
{
    return fileIncident(
        Text::tr("The room goes by its last good version, since the rack file cannot be read."),
        document.trouble());
}

QList<Incident> fileIncidents(Rack &rack)
{
    QList<Incident> incidents;
    if (!rack.document().trouble().isEmpty())
        incidents << lastGoodRack(rack.document());
    for (const Hold &hold : holdsOf(rack.config())) {
        if (hold.isInUse)
            incidents << fileIncident(hold.consequence, hold.doubt.toText());
    }
    const PresetIndex &presets = rack.presets().index();
    if (presets.isFromMemory() && rack.document().trouble().isEmpty())
        incidents << fileIncident(Text::tr("The room goes by its last good presets."),
                                  presets.checkReach().error().text);
    for (const PresetIndex::Entry &entry : presets.entries()) {
        // A file that was never readable may be no preset at all.
        if (entry.isGood() || (!entry.preset && !entry.lastGood))
            continue;
        const QString consequence =
            entry.lastGood ? Text::tr("\"%1\" cannot be recalled by hand. The schedule and the "
                                      "buttons go by its last good version.")
                           : Text::tr("\"%1\" cannot be recalled.");
        incidents << fileIncident(consequence.arg(entry.name), entry.preset
                                                                   ? firstText(entry.preset->doubts)
                                                                   : entry.preset.error().text);
    }
    return incidents;
}

} // namespace

void alertOnFiles(Rack &rack)
{
    const auto review = [&rack, raised = std::make_shared<QSet<QString>>()] {
        // More would push other alerts out of the list. The rest follow as these are mended.
        constexpr qsizetype most = 20;
        const QSet<QString> before = std::exchange(*raised, {});
        for (const Incident &incident : fileIncidents(rack)) {
            if (raised->contains(incident.kind) || raised->size() == most)
                continue;
            *raised << incident.kind;
            if (!before.contains(incident.kind))
                raiseAlert(rack, incident);
        }
    };
    QObject::connect(&rack, &Rack::configChanged, &rack, review);
    QObject::connect(&rack.document(), &RoomDocument::troubleChanged, &rack, review);
    QObject::connect(&rack.presets(), &PresetCache::changed, &rack, review);
    review();
}

void alertOnLastGoodRack(Rack &rack)
{
    raiseAlert(rack, lastGoodRack(rack.document()));
}

} // namespace rackpanel
