#include "core/migration/old_words.h"

#include "core/base/calendar_text.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"

#include <QRegularExpression>

namespace rackpanel::migration {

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

std::optional<bool> truthOf(const Json &value)
{
    const QString word = nameKey(value.text);
    if (value.isContainer() || !isListed(word, "true yes false no"))
        return std::nullopt;
    return isListed(word, "true yes");
}

/// Whether the text has a digit or a word such as "March", "Friday" or "term".
bool mentionsCalendar(const QString &text)
{
    static const QRegularExpression words(
        R"(\d|\b(?:today|tomorrow|(?:week|holi)?days?|week(?:s|ends?)?|months?|years?|terms?)"
        R"(|semesters?|spring|summer|autumn|fall|winter|easter|christmas|xmas)\b)");
    static const QRegularExpression nonLetters("[^a-z]+");
    const QString typed = text.normalized(QString::NormalizationForm_KC).toLower();
    return typed.contains(words)
           || std::ranges::any_of(typed.split(nonLetters), [](const QString &word) {
                  return word.size() >= 3 && namesDayOrMonth(word);
              });
}

} // namespace

bool isNoteKey(const QString &key)
{
    static const QRegularExpression marked("^[_#/]");
    const auto isNote = [](const QString &word) {
        return isListed(word, "note notes comment comments remark remarks description info name "
                              "title label reason why author added created changed modified "
                              "updated edited installed todo owner contact purpose");
    };
    // "event" is a note, but "event_date" may not be.
    const auto isSubject = [](const QString &word) {
        return isListed(word, "by event room course service");
    };
    const QStringList words = wordsOfKey(key);
    return key.contains(marked) || std::ranges::any_of(words, isNote)
           || (!words.isEmpty() && std::ranges::all_of(words, isSubject));
}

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
        && parseWeekdays(JsonReader::listText(member)))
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
    // Words that restrict wherever they stand in a key.
    static const QRegularExpression strong(
        R"(\b(?:days?|dow|only|unless|until|till|never|once|every|tz|utc|rrule|cron)\b)"
        R"(|\b(?:except|exclud|skip|ignor|cancel|suspend|pause|enable|disable|inactiv|deactiv|expir)"
        R"(|repeat|recurr|yearly|annual|monthly|weekly|timezone)|weekday|weekend|workday|holiday)");
    // Words that restrict only by themselves or with a value from the calendar: "on", not
    // "on_call".
    const auto isWeak = [](const QString &word) {
        return isListed(word,
                        "date dates week weeks month months year years season term if when "
                        "condition not interval frequency start starts end ends from since before "
                        "after between valid active on off time times offset delay mon tue wed thu "
                        "fri sat sun monday tuesday wednesday thursday friday saturday sunday");
    };
    // Keys that are as often a note, so only their value tells.
    const auto isOpen = [](const QString &word) {
        return isListed(word, "to through thru status state run runs mode zone");
    };
    static const QRegularExpression offOrZone(
        R"(^(?:off|no|never|disabled|inactive|paused|cancell?ed|suspended|utc|gmt|\w+/\w+)$)");

    if (member.type == Json::Type::Null || isNoteKey(member.key))
        return false;
    const QStringList words = wordsOfKey(member.key);
    const QString value = JsonReader::listText(member);
    if (words.join(' ').contains(strong)
        || (!words.isEmpty() && std::ranges::all_of(words, isWeak)))
        return true;
    // "verified" and "last_serviced" tell of the past.
    if (std::ranges::any_of(
            words, [](const QString &word) { return word == "last" || word.endsWith("ed"); }))
        return false;
    if (std::ranges::any_of(words, isWeak) && mentionsCalendar(value))
        return true;
    if (std::ranges::any_of(words, isOpen)
        && (nameKey(value).contains(offOrZone)
            || (words != QStringList{"zone"} && mentionsCalendar(value))))
        return true;
    // The key may be in another language, but such values still give it away.
    return (member.type == Json::Type::Bool && member.text == "false")
           || parseDate(value.section(", ", 0, 0)) || (value.size() >= 3 && parseWeekdays(value));
}

bool isPlainNote(const Json &value)
{
    // NOLINTNEXTLINE(misc-no-recursion): no deeper than the parser allows
    return value.isContainer() ? std::ranges::all_of(value.children, isPlainNote)
                               : value.type == Json::Type::String && !mentionsCalendar(value.text);
}

} // namespace rackpanel::migration
