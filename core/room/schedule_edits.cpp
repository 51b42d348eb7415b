#include "core/base/text.h"
#include "core/room/edits.h"

namespace rackpanel {

RoomEdit replaceEntry(const std::optional<ScheduleEntry> &old,
                      const std::optional<ScheduleEntry> &entry)
{
    return ofRack([old, entry](RackConfig &config) -> Result<> {
        QList<ScheduleEntry> &entries = config.schedule;
        const auto isSame = [&old](const ScheduleEntry &each) {
            return old && each.key() == old->key();
        };
        // Match the line number first, since identical entries may have different comments.
        auto place = std::ranges::find_if(entries, [&](const ScheduleEntry &each) {
            return isSame(each) && each.origin.line == old.value_or(each).origin.line;
        });
        if (place == entries.end())
            place = std::ranges::find_if(entries, isSame);
        if (old && place == entries.end())
            return Error{Text::tr("Someone has changed that entry meanwhile.")};
        if (!old && entries.size() == ScheduleEntry::maxEntries)
            return Error{Text::tr("A schedule may have %1 entries at most.").arg(entries.size())};
        if (old)
            place = entries.erase(place);
        if (entry)
            entries.insert(place, *entry);
        return {};
    });
}

RoomEdit replaceHoliday(const std::optional<Holiday> &old, const std::optional<Holiday> &holiday)
{
    return ofRack([old, holiday](RackConfig &config) -> Result<> {
        QList<Holiday> &all = config.holidays;
        qsizetype place = old ? all.indexOf(*old) : all.size();
        if (place < 0)
            return Error{Text::tr("Someone has changed that holiday meanwhile.")};
        if (!old && all.size() >= Holiday::maxCount)
            return Error{Text::tr("A rack may have %1 holidays at most.").arg(Holiday::maxCount)};
        if (old)
            all.removeAt(place);
        while (!old && holiday && place > 0 && all[place - 1].from > holiday->from)
            --place;
        if (holiday)
            all.insert(place, *holiday);
        return {};
    });
}

} // namespace rackpanel
