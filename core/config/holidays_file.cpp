#include "core/config/holidays_file.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/schedule_keys.h"

#include <QRegularExpression>

namespace rackpanel {

namespace {

bool looksLikeHolidays(const Json &json)
{
    return !isPlainNote(json) || (json.type == Json::Type::Array && json.children.empty());
}

/// The texts of its first and last day.
Result<QStringList> endsOf(const Json &json)
{
    static const QRegularExpression separator(R"(\s(?:-|\x{2013}|to|until)\s|\.\.)");
    if (!json.isContainer())
        return json.text.split(separator);

    QMap<QString, QString> dates;
    for (const Json &member : json.children) {
        const Json known = inKnownForm(member).value_or(member);
        if (QStringList{"from", "until", "date"}.contains(nameKey(known.key)))
            dates[nameKey(known.key)] = known.text;
        else if (looksLikeRestriction(member))
            return Error{Text::tr(R"(a holiday has "from", "until" and "name", but no "%1".)")
                             .arg(member.key)};
    }
    if (dates.keys() != QStringList{"from", "until"} && dates.keys() != QStringList{"date"})
        return Error{Text::tr(R"(a holiday is a date, or has "from" and "until".)")};
    return dates.values();
}

Result<Holiday> parseHoliday(const Json &json)
{
    const Result<QStringList> ends = endsOf(json);
    if (!ends)
        return ends.error();
    const Result<QDate> from = parseDate(ends->size() > 2 ? json.text : ends->first());
    const Result<QDate> until = parseDate(ends->last());
    if (!from || !until)
        return (from ? until : from).error();
    if (*until < *from)
        return Error{Text::tr("this holiday ends before it begins.")};
    const Json *name = json.find("name");
    return Holiday{*from, *until, name ? name->text : QString(), {}, json};
}

Json holidayToJson(const Holiday &holiday)
{
    const Result<Holiday> written = parseHoliday(holiday.origin);
    if (!holiday.unclear.isEmpty() || (written && *written == holiday))
        return holiday.origin;

    // Start from what was written, so that its comments and notes stay.
    Json json = holiday.origin;
    std::erase_if(json.children, [](const Json &member) {
        return member.key.isEmpty() || looksLikeRestriction(member);
    });
    json.text = holiday.from.toString(Qt::ISODate);
    json.type = Json::Type::String;
    if (holiday.from == holiday.until && holiday.name.isEmpty() && json.children.empty())
        return json;
    json.type = Json::Type::Object;
    json.set("from", Json::string(holiday.from.toString(Qt::ISODate)));
    json.set("until", Json::string(holiday.until.toString(Qt::ISODate)));
    json.update("name", Json::string(holiday.name), !holiday.name.isEmpty());
    return json;
}

} // namespace

QString readHolidays(JsonReader &reader, const Json &root, QList<Holiday> &holidays)
{
    QString unclear;
    for (const Json &member : root.children) {
        if (!sameName(member.key, "holidays") && !likelyMeant(member.key, {"holidays"}).isEmpty()
            && !isPlainNote(member))
            unclear = reader.placed(
                member, Text::tr(R"("%1" looks like a slip for "holidays".)").arg(member.key));
    }
    const Json *list = reader.unlessNote(root, "holidays", looksLikeHolidays);
    if (!list)
        return unclear;

    for (Json json : list->type == Json::Type::Array ? list->children : std::vector{*list}) {
        if (!json.key.isEmpty())
            json.commentsBefore = json.commentsAfter = {};
        json.key.clear();
        const Result<Holiday> holiday =
            holidays.size() < Holiday::maxCount
                ? parseHoliday(json)
                : Error{Text::tr("a rack may have %1 holidays at most.").arg(Holiday::maxCount)};
        if (!holiday) {
            unclear = reader.placed(json, holiday.error().text);
            reader.warn(json, Text::tr("%1 So no entry runs that depends on holidays.")
                                  .arg(holiday.error().text));
        }
        holidays << (holiday ? *holiday : Holiday{.unclear = unclear, .origin = json});
    }
    return unclear;
}

void writeHolidays(Json &root, const QList<Holiday> &holidays)
{
    Json list = Json::array();
    for (const Holiday &holiday : holidays)
        list.children.push_back(holidayToJson(holiday));
    if (moveNoteAside(root, "holidays", looksLikeHolidays, !holidays.isEmpty()))
        root.update("holidays", list, !holidays.isEmpty());
}

} // namespace rackpanel
