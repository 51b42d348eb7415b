#include "core/config/relay_rules_file.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/protocol/k8090_codec.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

bool looksLikeInterlocks(const Json &json)
{
    const auto isGroup = [](const Json &entry) {
        return entry.find("relays") || parseWholeNumber(entry.text)
               || std::ranges::any_of(entry.children, [](const Json &member) {
                      return member.type == Json::Type::Array || parseWholeNumber(member.text);
                  });
    };
    return json.type == Json::Type::Array
               ? json.children.empty() || std::ranges::any_of(json.children, isGroup)
               : json.find("relays") != nullptr;
}

bool looksLikeLimits(const Json &json)
{
    const auto isLimit = [](const Json &member) {
        return parseWholeNumber(member.key)
               && (member.type == Json::Type::Number || parseFineTime(member.text));
    };
    return json.type == Json::Type::Object
           && (json.children.empty() || std::ranges::any_of(json.children, isLimit));
}

/// A mistyped rule is an error, since it would leave relays unprotected. Version 1 only warns.
const Json *findRule(JsonReader &reader, const Json &card, const QString &key,
                     bool (*looksRight)(const Json &))
{
    if (reader.mayHoldNotes())
        return reader.unlessNote(card, key, looksRight);
    for (const Json &member : card.children) {
        if (!sameName(member.key, key) && !likelyMeant(member.key, {key}).isEmpty()
            && !member.children.empty() && looksRight(member))
            reader.fail(member,
                        Text::tr(R"("%1" looks like a slip for "%2".)").arg(member.key, key));
    }
    return card.find(key);
}

/// The relays that a note, or a misspelt key, seems to give a limit.
ChannelSet relaysWithUnclearLimits(JsonReader &reader, const Json &json, const DeviceConfig &card)
{
    ChannelSet relays;
    const auto add = [&](const Json &where, QString word) {
        static const QRegularExpression prefix(R"(^(?:relay|r)[ _#-]?(?=\d$))",
                                               QRegularExpression::CaseInsensitiveOption);
        const Result<int> relay = card.resolve(
            LabelKind::Relay, card.resolve(LabelKind::Relay, word) ? word : word.remove(prefix));
        if (!relay || card.limits.contains(*relay))
            return;
        relays.insert(*relay);
        reader.warn(where,
                    Text::tr("the limit of relay %1 cannot be read, so Rackpanel does not "
                             "switch that relay on. Write it like \"limits\": {\"%1\": \"30s\"}.")
                        .arg(*relay));
    };
    // Text such as "relay 1: 30s" or "1 = 5 min", but not "relay 1: 10 A".
    const auto addFromText = [&add](const Json &text) {
        static const QRegularExpression limit(
            R"((?:\b(?:relay|r) ?(\d)\b|\b(\d) ?[:=])\D*[\d.,]+ ?(?:m?s|sec\w*|m|min\w*|h|hours?)\b)");
        for (const QRegularExpressionMatch &match :
             limit.globalMatch(text.text.left(1000).toLower()))
            add(text, match.captured(1) + match.captured(2));
    };
    for (const Json &member : json.children) {
        if (likelyMeant(member.key, {"limits"}).isEmpty())
            continue;
        addFromText(member);
        for (const Json &entry : member.children) {
            addFromText(entry);
            if (!entry.key.isEmpty() && entry.type != Json::Type::Null)
                add(entry, entry.key);
            for (const Json &part : entry.key.isEmpty() ? entry.children : std::vector<Json>())
                add(part, sameName(part.key, "relay") ? part.text : part.key);
        }
    }
    return relays;
}

Interlock readInterlock(JsonReader &reader, const Json &json, const DeviceConfig &card)
{
    // A misspelt pause must not quietly become the default.
    if (const QString misspelling = reader.checkObject(json, {"relays", "pause"});
        !misspelling.isEmpty())
        reader.failWith(misspelling);
    Interlock group{.origin = json};
    for (const Json &entry : reader.items(&reader.required(json, "relays"))) {
        const int relay =
            reader.number(entry, Text::tr("an interlocked relay"), 1, card.model->relays);
        if (card.interlockOf(relay))
            reader.fail(
                entry,
                Text::tr("relay %1 is in two interlocks. A relay may be in one.").arg(relay));
        group.relays.insert(relay);
    }
    if (group.relays.numbers().size() < 2)
        reader.fail(json, Text::tr("an interlock needs at least two different relays."));
    if (const Json *pause = json.find("pause"))
        group.pause = reader.time(*pause, Text::tr("a pause"), {}, Interlock::longestPause);
    return group;
}

} // namespace

void readRelayRules(JsonReader &reader, const Json &json, DeviceConfig &card)
{
    for (const Json &entry :
         reader.items(findRule(reader, json, "interlocks", looksLikeInterlocks)))
        card.interlocks << readInterlock(reader, entry, card);
    reader.eachNumbered(findRule(reader, json, "limits", looksLikeLimits), Text::tr("relay"),
                        card.model->relays, [&](int relay, const Json &limit) {
                            card.limits[relay] = reader.time(limit, Text::tr("a limit"),
                                                             k8090::shortestPulse, k8090::maxDelay);
                        });
    if (reader.mayHoldNotes())
        card.unclearLimits = relaysWithUnclearLimits(reader, json, card);
}

void writeRelayRules(Json &json, const DeviceConfig &card, bool mayHoldNotes)
{
    Json groups = Json::array();
    for (const Interlock &group : card.interlocks) {
        Json relays = Json::array();
        for (const int relay : group.relays.numbers())
            relays.children.push_back(Json::number(relay));
        Json &entry = groups.children.emplace_back(group.origin);
        entry.set("relays", relays);
        entry.update("pause", Json::seconds(group.pause), group.pause != Interlock().pause);
    }
    if (moveNoteAside(json, "interlocks", looksLikeInterlocks, !mayHoldNotes))
        json.update("interlocks", groups, !card.interlocks.isEmpty());
    // Turning an unclear limit into a note would leave its relay unlimited.
    const bool areAllSet = std::ranges::all_of(
        card.unclearLimits.numbers(), [&card](int relay) { return card.limits.contains(relay); });
    if (moveNoteAside(json, "limits", looksLikeLimits, !mayHoldNotes && areAllSet))
        writeNumbered(json, "limits", card.limits, Json::seconds);
}

} // namespace rackpanel
