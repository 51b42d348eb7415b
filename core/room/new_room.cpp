#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/room/edits.h"

#include <QFileInfo>

namespace rackpanel {

RoomEdit newRoom(const RackConfig &rack, const PresetIndex &presets)
{
    return [rack, presets](Draft &draft) {
        draft.say(Text::tr("Made this rack"));
        const bool sharesFolder =
            presets.folders().isEmpty()
            || QFileInfo(presets.folder()).canonicalFilePath()
                   == QFileInfo(draft.room().presets.folder()).canonicalFilePath();
        Result<> written = draft.replaceRackFile(toBytes(rack), "replaced");
        for (const PresetIndex fresh = sharesFolder ? PresetIndex(QStringList())
                                                    : presets.rescanned();
             const PresetIndex::Entry &entry : fresh.entries()) {
            const Result<Preset> whole = entry.whole();
            if (const Result<> copied = whole ? addPreset(*whole)(draft) : whole.error(); !copied)
                draft.plan().cautions << Text::tr("The preset \"%1\" was not copied. %2")
                                             .arg(entry.name, copied.error().text);
        }
        return written;
    };
}

} // namespace rackpanel
