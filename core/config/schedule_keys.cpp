#include "core/config/schedule_keys.h"

#include "core/base/calendar_text.h"
#include "core/base/text.h"

#include <QRegularExpression>

namespace rackpanel {

namespace {

/// "startDate" and "start_date" both give "start" and "date".
QStringList wordsOfKey(QString key)
{
    static const QRegularExpression hump("(?<=[a-z])(?=[A-Z])");
    static const QRegularExpression nonLetters("[^a-z]+");
    return key.replace(hump, " ").toLower().split(nonLetters, Qt::SkipEmptyParts);
}

bool isListed(const QString &word, const char *list)
{
    return QString(list).split(' ').contains(word);
}

bool isNoteKey(const QString &key)
{
    static const QRegularExpression marked("^[_#/]");
    return key.contains(marked) || std::ranges::any_of(wordsOfKey(key), [](const QString &word) {
               return isListed(word, "note notes comment comments remark remarks description info "
                                     "name title label reason why author by added created changed "
                                     "modified updated edited installed checked tested todo");
           });
}

std::optional<bool> truthOf(const Json &value)
{
    const QString word = nameKey(value.text);
    if (value.isContainer() || !isListed(word, "true yes false no"))
        return std::nullopt;
    return isListed(word, "true yes");
}

} // namespace

std::optional<Json> inKnownForm(const Json &member)
{
    const QString key = wordsOfKey(member.key).join(QString());
    const std::optional<bool> truth = truthOf(member);
    const auto as = [&member](const char *known, const std::optional<Json> &value = {}) {
        Json json = member;
        json.key = known;
        json.type = value.value_or(member).type;
        json.text = value.value_or(member).text;
        return json;
    };

    if (isNoteKey(member.key))
        return std::nullopt;
    if (truth && isListed(key, "enable active on"))
        return as("enabled", Json::boolean(*truth));
    if (truth && isListed(key, "disabled disable inactive paused off"))
        return as("enabled", Json::boolean(!*truth));
    if (truth == true && isListed(key, "weekdays weekdaysonly onlyweekdays workdays"))
        return as("days", Json::string("weekdays"));
    if (truth && key == "skipholidays")
        return as("on_holidays", Json::string(*truth ? "skip" : "run"));
    if (isListed(key, "holidays onholidays onholiday")
        && isListed(nameKey(member.text), "run skip only"))
        return as("on_holidays");
    if (isListed(key, "day weekday weekdays daysofweek dayofweek dow on ondays every repeat only")
        && parseWeekdays(listText(member)))
        return as("days");
    if (!parseDate(member.text))
        return std::nullopt;
    if (isListed(key, "day on ondate once onlyon only"))
        return as("date");
    if (isListed(key, "start starts starting startdate since begin begins fromdate validfrom"))
        return as("from");
    if (isListed(key, "end ends ending enddate to till todate untildate validuntil"))
        return as("until");
    return std::nullopt;
}

bool looksLikeRestriction(const Json &member)
{
    const auto restricts = [](const QString &word) {
        return isListed(word,
                        "day days weekday weekdays weekend weekends workdays dow date dates week "
                        "weeks weekly month months monthly year years season term holiday holidays "
                        "except exceptions exclude excluded skip unless only if when condition not "
                        "never once every repeat interval frequency cron rrule recurrence start "
                        "starts end ends from since until till before after between expires expiry "
                        "valid enable enabled disable disabled active inactive pause paused "
                        "suspended on off time times timezone tz utc offset delay mon tue wed thu "
                        "fri sat sun monday tuesday wednesday thursday friday saturday sunday");
    };
    if (member.type == Json::Type::Null || isNoteKey(member.key))
        return false;
    // The key may be in another language, but such values still give it away.
    const QString first = member.children.empty() ? member.text : member.children.front().text;
    return std::ranges::any_of(wordsOfKey(member.key), restricts)
           || (member.type == Json::Type::Bool && member.text == "false") || parseDate(first)
           || (first.size() >= 3 && parseWeekdays(listText(member)));
}

bool isPlainNote(const Json &value)
{
    // NOLINTNEXTLINE(misc-no-recursion): no deeper than the parser allows
    return value.isContainer() ? std::ranges::all_of(value.children, isPlainNote)
                               : value.type == Json::Type::String && !mentionsCalendar(value.text);
}

QString listText(const Json &value)
{
    QStringList texts;
    for (const Json &item : value.children)
        texts << (item.isContainer() || !item.key.isEmpty() ? "{…}" : item.text);
    return value.isContainer() ? texts.join(", ") : value.text;
}

} // namespace rackpanel
