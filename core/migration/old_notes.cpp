#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/migration/old_files.h"
#include "core/migration/old_words.h"

namespace rackpanel::migration {
namespace {

bool isSetting(const Json &member)
{
    return member.type == Json::Type::Number || parseFineTime(member.text)
           || parseOnOff(member.text);
}

bool isSlip(const Json &member, const Json &object, const QStringList &known)
{
    const QString meant = likelyMeant(member.key, known);
    // Beside the very key that it resembles, a text is rather a note: "mode" beside "model".
    if (member.type == Json::Type::String)
        return !meant.isEmpty() && !object.find(meant);
    // Such as "locks" for "locked", or "machine_number" for "machine".
    const auto stemOf = [](const QString &key) { return key.endsWith('s') ? key.chopped(1) : key; };
    const QString stem = stemOf(nameKey(member.key));
    return !meant.isEmpty() || std::ranges::any_of(known, [&](const QString &key) {
        return stem.size() >= 4
               && (key.startsWith(stem) || (key.size() > 4 && stem.startsWith(stemOf(key))));
    });
}

bool isMisplaced(const Json &member, const QStringList &elsewhere)
{
    const QString key = nameKey(member.key);
    return elsewhere.contains(key) || elsewhere.contains(key + 's')
           || (member.isContainer() && !likelyMeant(key, elsewhere).isEmpty());
}

} // namespace

void moveNotes(Json &object, const Place &place)
{
    const auto wasHeldBack = [&place](const Json &member) {
        return place.wasHeldBack && place.wasHeldBack(member);
    };
    // Under its own name, it would now be a note, and what it stands in would start.
    if (Json *note = object.find(noteKey.toString()); note && wasHeldBack(*note)) {
        QString key = "not understood";
        while (std::ranges::any_of(object.children,
                                   [&](const Json &each) { return each.hasKey(key); }))
            key += '+';
        note->key = key;
    }
    object.moveToNote([&](const Json &member) {
        if (place.known.contains(member.key.trimmed(), Qt::CaseInsensitive) || wasHeldBack(member))
            return false;
        return isNoteKey(member.key)
               || !(isSlip(member, object, place.known) || isMisplaced(member, place.elsewhere)
                    || (place.takesSettings && isSetting(member)));
    });
}

void moveIfNote(Json &object, const QString &key, const Test &isNote)
{
    if (const Json *member = object.find(key); member && isNote(*member))
        object.moveToNote([member](const Json &each) { return &each == member; });
}

Test looksMistyped(const QStringList &known)
{
    return [known](const Json &member) {
        return !likelyMeant(member.key, known).isEmpty() || parseWholeNumber(member.key)
               || (!member.children.empty() && parseWholeNumber(member.children.front().key));
    };
}

void replaceValue(Json &member, const Json &value)
{
    if (member.isContainer())
        return;
    member.type = value.type;
    member.text = value.text;
}

std::span<Json> childrenOf(Json &object, const char *key)
{
    Json *member = object.find(key);
    return member ? member->children : std::span<Json>();
}

bool isText(const Json &json)
{
    return json.type == Json::Type::String || json.type == Json::Type::Number;
}

} // namespace rackpanel::migration
