#include "core/remote/web/preset_access.h"

#include "core/base/text.h"
#include "core/model/comparison.h"

namespace rackpanel::web {

bool isOpenTo(const QString &group, const QString &preset, const PresetIndex &presets)
{
    if (group.isEmpty())
        return true;
    const QList<const PresetIndex::Entry *> named = presets.entriesNamed(preset);
    return !named.isEmpty()
           && std::ranges::all_of(named, [&group](const PresetIndex::Entry *entry) {
                  return sameName(entry->place.group, group);
              });
}

bool isOpenTo(const QString &group, const RunningSequence &sequence, const PresetIndex &presets)
{
    return sameName(sequence.group, group) || isOpenTo(group, sequence.name, presets);
}

Result<> checkSettingsHeld(const QList<Change> &changes, const RackState &rack)
{
    for (const Change &change : changes) {
        if (change.isSetting() && !holds(change, rack))
            return Error{Text::tr("The preset would change a card's settings (%1). That can be "
                                  "done only at the rack's own computer.")
                             .arg(toText(change, rack.config))};
    }
    return {};
}

QString briefTrouble()
{
    return Text::tr("This cannot be recalled now. Ask a technician.");
}

QString briefFailure(const Report &report)
{
    return report.count(Outcome::Kind::Locked) > 0
               ? Text::tr("Not all of it was done, since something is locked. Ask a technician.")
               : Text::tr("Not all of it was done. Try again, or ask a technician.");
}

} // namespace rackpanel::web
