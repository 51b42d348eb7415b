#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/migration/old_files.h"
#include "core/migration/old_words.h"

#include <QRegularExpression>

namespace rackpanel::migration {
namespace {

/// Gives the members that were understood by other names their proper ones, where those are free.
void respell(Json &object, const QStringList &known)
{
    const auto isFree = [&object](const QString &key) {
        const bool isDay = key == "days" || key == "date";
        return !(isDay && (object.find("days") || object.find("date")))
               && std::ranges::none_of(object.children,
                                       [&key](const Json &member) { return member.hasKey(key); });
    };
    for (Json &member : object.children) {
        if (known.contains(member.key.trimmed(), Qt::CaseInsensitive))
            continue;
        if (const std::optional<Json> proper = inKnownForm(member);
            proper && known.contains(proper->key) && isFree(proper->key))
            member = *proper;
    }
}

void migrateOnHolidays(Json &entry)
{
    Json *rule = entry.find("on_holidays");
    if (!rule)
        return;
    const QString word = nameKey(JsonReader::listText(*rule));
    const bool runs = QStringList{"true", "yes", "always"}.contains(word);
    if (runs
        || QStringList{"false", "no", "never", "off", "do not run", "don't run", "not run"}
               .contains(word)) {
        replaceValue(*entry.find("on_holidays"), Json::string(runs ? "run" : "skip"));
        return;
    }
    // One word, or words about running, are more likely a rule than a note.
    static const QRegularExpression telling(
        R"(^\S*$|\b(?:run|skip|only|no|not|never|off|closed)\b)");
    moveIfNote(entry, "on_holidays", [&word](const Json &member) {
        return isPlainNote(member) && !word.contains(telling);
    });
}

void migrateEntry(Json &entry, const QStringList &elsewhere)
{
    const QStringList firstKeys{"at", "days", "date", "recall", "enabled"};
    const QStringList laterKeys{"from", "until", "on_holidays"};
    const QStringList known = firstKeys + laterKeys + QStringList{"late"};
    respell(entry, known);
    migrateOnHolidays(entry);
    for (const char *key : {"from", "until", "late"})
        moveIfNote(entry, key, isPlainNote);
    if (const Json *late = entry.find("late"); late && late->text == "false")
        replaceValue(*entry.find("late"), Json::number(0));
    // Any key may be meant for one that is missing, such as "preset" for "recall".
    const bool isWhole = entry.find("at") && entry.find("recall");
    moveNotes(entry, {known, elsewhere, true, [&](const Json &member) {
                          const QString meant = likelyMeant(member.key, known);
                          return (!isWhole && !isNoteKey(member.key)) || firstKeys.contains(meant)
                                 || looksLikeRestriction(member) || inKnownForm(member)
                                 || (laterKeys.contains(meant) && !isPlainNote(member));
                      }});
}

void migrateHolidays(Json &root)
{
    moveIfNote(root, "holidays", [](const Json &list) {
        return isPlainNote(list) && (list.type != Json::Type::Array || !list.children.empty());
    });
    Json *list = root.find("holidays");
    if (list && list->type != Json::Type::Array) {
        Json only = *list;
        only.key.clear();
        only.commentsBefore = only.commentsAfter = list->commentsInside = {};
        list->type = Json::Type::Array;
        list->text.clear();
        list->children = {only};
    }
    const QStringList known{"from", "until", "date", "name"};
    for (Json &holiday : childrenOf(root, "holidays")) {
        respell(holiday, known);
        moveIfNote(holiday, "name", std::not_fn(isText));
        moveNotes(holiday, {.known = known, .wasHeldBack = looksLikeRestriction});
    }
}

} // namespace

void migrateSchedule(Json &root, const QStringList &elsewhere)
{
    migrateHolidays(root);
    moveIfNote(root, "schedule", [](const Json &list) {
        return list.type == Json::Type::Array
                   ? !list.children.empty()
                         && std::ranges::count(list.children, Json::Type::Object, &Json::type) == 0
                   : !list.find("recall");
    });
    for (Json &entry : childrenOf(root, "schedule"))
        migrateEntry(entry, elsewhere);
}

} // namespace rackpanel::migration
