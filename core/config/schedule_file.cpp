#include "core/config/schedule_file.h"

#include "core/base/duration_text.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/holidays_file.h"
#include "core/config/rack_config.h"

namespace rackpanel {
namespace {

using OnHolidays = ScheduleEntry::OnHolidays;

Result<OnHolidays> parseOnHolidays(const QString &text)
{
    for (const OnHolidays rule : {OnHolidays::Run, OnHolidays::Skip, OnHolidays::Only}) {
        if (sameName(text, keyword(rule)))
            return rule;
    }
    return Error{Text::tr(R"("%1" is none of "run", "skip" and "only".)").arg(text)};
}

void readEntry(JsonReader &reader, const Json &json, ScheduleEntry &entry)
{
    if (!reader.checkObject(
            json,
            {"at", "recall", "days", "date", "from", "until", "on_holidays", "late", "enabled"},
            {"at", "recall"}))
        return;
    entry.at = reader.parsed(&reader.required(json, "at"), parseTimeOfDay);
    entry.recall = reader.text(reader.required(json, "recall"));
    entry.enabled = reader.boolean(json, "enabled", true);
    const Json *days = json.find("days");
    if (days && days->isContainer() && days->children.empty())
        reader.fail(*days, Text::tr(R"("days" names no day. Leave it out for every day.)"));
    entry.days = reader.parsed(days, parseWeekdays);
    if (days && json.find("date"))
        reader.fail(*json.find("date"), Text::tr(R"(an entry has "days" or "date", never both.)"));
    entry.date = reader.parsed(json.find("date"), parseDate);
    entry.from = reader.parsed(json.find("from"), parseDate);
    entry.until = reader.parsed(json.find("until"), parseDate);
    if (entry.until.isValid() && entry.from > entry.until) {
        reader.fail(*json.find("until"), Text::tr(R"("until" is before "from".)"));
        entry.until = {};
    }
    entry.onHolidays = reader.parsed(json.find("on_holidays"), parseOnHolidays);
    if (const std::chrono::seconds late = reader.parsed(json.find("late"), parseLate);
        late.count() > 0)
        entry.late = late;
}

Json entryToJson(const Finish &finish, const ScheduleEntry &entry)
{
    Json json = objectOf(entry.origin);
    const auto setText = [&json](const QString &key, const QString &text) {
        json.update(key, text.isEmpty() ? Json() : Json::string(text), !text.isEmpty());
    };
    const Json days =
        Json::arrayOf(entry.days, [](Qt::DayOfWeek day) { return Json::string(keyword(day)); });
    json.set("at", Json::string(entry.at.toText()));
    json.update("days", entry.days.empty() ? Json() : days, !entry.days.empty());
    setText("date", entry.date.toString(Qt::ISODate));
    setText("from", entry.from.toString(Qt::ISODate));
    setText("until", entry.until.toString(Qt::ISODate));
    setText("on_holidays",
            entry.onHolidays == OnHolidays::Run ? QString() : keyword(entry.onHolidays));
    setText("late", entry.late ? formatDuration(*entry.late) : QString());
    json.set("recall", Json::string(entry.recall));
    json.update("enabled", Json::boolean(entry.enabled), !entry.enabled);
    return finish(std::move(json), entry.origin, entry.doubts);
}

} // namespace

void readSchedule(JsonReader &reader, const Json &root, RackConfig &rack)
{
    rack.holidays = readHolidays(reader, root);
    const QList<Holiday> closures = closuresOf(rack.holidays);
    for (const Json &json : reader.items(root.find("schedule"))) {
        if (rack.schedule.size() == ScheduleEntry::maxEntries) {
            reader.fail(
                json,
                Text::tr("a schedule may have %1 entries at most.").arg(ScheduleEntry::maxEntries));
            break;
        }
        ScheduleEntry entry{.origin = json, .closures = closures};
        entry.doubts = reader.doubtsIn(json, [&] { readEntry(reader, json, entry); });
        rack.schedule << entry;
    }
}

void holdEntries(RackConfig &rack)
{
    Doubts ofHolidays = rack.doubts;
    ofHolidays.removeIf(
        [](const Doubt &doubt) { return likelyMeant(doubt.key, {"holidays"}).isEmpty(); });
    for (const Holiday &holiday : std::as_const(rack.holidays))
        ofHolidays += holiday.doubts;
    for (ScheduleEntry &entry : rack.schedule) {
        const bool needsHolidays = entry.onHolidays != OnHolidays::Run;
        entry.unclear =
            firstText(entry.doubts.isEmpty() && needsHolidays ? ofHolidays : entry.doubts);
    }
}

void writeSchedule(Json &root, const RackConfig &rack, const Finish &finish)
{
    writeHolidays(root, rack.holidays);
    root.update("schedule", Json::arrayOf(rack.schedule, std::bind_front(entryToJson, finish)),
                !rack.schedule.isEmpty());
}

} // namespace rackpanel
