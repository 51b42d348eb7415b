#include "core/config/holidays_file.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

/// For a date, or two with "to" or a dash between.
void readSpan(JsonReader &reader, const Json &json, Holiday &holiday)
{
    static const QRegularExpression separator(R"(\s(?:-|\x{2013}|to|until)\s|\.\.)");
    const QStringList ends = reader.text(json).split(separator);
    const Result<QDate> from = parseDate(ends.size() > 2 ? json.text : ends.first());
    const Result<QDate> until = parseDate(ends.last());
    if (reader.check(json, from) && reader.check(json, until))
        std::tie(holiday.from, holiday.until) = std::pair(*from, *until);
}

Holiday readHoliday(JsonReader &reader, const Json &json)
{
    Holiday holiday{.origin = json};
    holiday.doubts = reader.doubtsIn(json, [&] {
        if (json.type != Json::Type::Object) {
            readSpan(reader, json, holiday);
        } else if (const Json *date = json.find("date")) {
            reader.checkObject(json, {"date", "name"});
            holiday.from = holiday.until = reader.parsed(date, parseDate);
        } else {
            reader.checkObject(json, {"from", "until", "name"}, {"from", "until"});
            holiday.from = reader.parsed(&reader.required(json, "from"), parseDate);
            holiday.until = reader.parsed(&reader.required(json, "until"), parseDate);
        }
        holiday.name = reader.text(json, "name");
        if (holiday.until.isValid() && holiday.until < holiday.from)
            reader.fail(json, Text::tr("this holiday ends before it begins."));
    });
    return holiday;
}

Json holidayToJson(const Holiday &holiday)
{
    JsonReader reader({});
    if (!holiday.doubts.isEmpty() || readHoliday(reader, holiday.origin) == holiday)
        return holiday.origin;

    // Start from what was written, so that its comments and note stay.
    Json json = holiday.origin;
    std::erase_if(json.children, [](const Json &member) {
        return member.key.isEmpty() || member.hasKey(u"date");
    });
    json.text = holiday.from.toString(Qt::ISODate);
    json.type = Json::Type::String;
    if (holiday.from == holiday.until && holiday.name.isEmpty() && json.children.empty())
        return json;
    json.type = Json::Type::Object;
    json.text.clear();
    json.set("from", Json::string(holiday.from.toString(Qt::ISODate)));
    json.set("until", Json::string(holiday.until.toString(Qt::ISODate)));
    json.update("name", Json::string(holiday.name), !holiday.name.isEmpty());
    return json;
}

} // namespace

QList<Holiday> readHolidays(JsonReader &reader, const Json &root)
{
    QList<Holiday> holidays;
    for (const Json &json : reader.items(root.find("holidays"))) {
        Holiday &holiday = holidays.emplaceBack(readHoliday(reader, json));
        if (holidays.size() == Holiday::maxCount + 1)
            holiday.doubts += reader.doubtsIn(json, [&] {
                reader.fail(
                    json, Text::tr("a rack may have %1 holidays at most.").arg(Holiday::maxCount));
            });
        if (const QString caution = holiday.caution(); !caution.isEmpty())
            reader.warn(json, caution);
    }
    return holidays;
}

void writeHolidays(Json &root, const QList<Holiday> &holidays)
{
    root.update("holidays", Json::arrayOf(holidays, holidayToJson), !holidays.isEmpty());
}

} // namespace rackpanel
