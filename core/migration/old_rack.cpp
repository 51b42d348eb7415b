#include "core/base/text.h"
#include "core/migration/old_files.h"
#include "core/migration/old_words.h"
#include "core/protocol/model_keys.h"

#include <QRegularExpression>

namespace rackpanel::migration {
namespace {

/// Keys that also serve to describe something, such as "date", "url" or "model", are left out.
const QStringList &rackKeys()
{
    static const QStringList keys{
        "links",   "videohub", "schedule", "holidays",   "web",         "mqtt",    "port",
        "devices", "baud",     "gap_ms",   "timeout_ms", "poll_ms",     "machine", "locked",
        "inputs",  "outputs",  "relays",   "follows",    "interlocks",  "limits",  "actions",
        "pause",   "recall",   "at",       "days",       "on_holidays", "late",    "enabled",
        "listen",  "allow",    "broker",   "control"};
    return keys;
}

/// Whether a value names one of the card's relays, by its number or its label, as a rule would.
bool namesRelay(const Json &json, const Json &card)
{
    static const QRegularExpression relay(R"(^(?:(?:relay|r)[ _#-]?)?\d(?:[ ,;+&]+\d)*$)");
    // Such as "relay 1: 30s" or "1 = 5 min", but not "relay 1: 10 A".
    static const QRegularExpression limit(
        R"((?:\b(?:relay|r) ?\d\b|\b\d ?[:=])\D*[\d.,]+ ?(?:m?s|sec\w*|m|min\w*|h|hours?)\b)");
    const Json *labels = card.find("relays");
    const auto isRelay = [labels](const QString &word) {
        const auto isLabel = [&word](const Json &label) { return sameName(label.text, word); };
        return !word.isEmpty()
               && (nameKey(word).contains(relay) || parseWholeNumber(word)
                   || (labels && std::ranges::any_of(labels->children, isLabel)));
    };
    return json.text.left(1000).toLower().contains(limit) || isRelay(json.text)
           || std::ranges::any_of(json.children, [&](const Json &child) {
                  return child.hasKey(u"relays") || isRelay(child.key) || namesRelay(child, card);
              });
}

void migrateCard(Json &card, int version, QStringList known)
{
    const QStringList rules{"interlocks", "limits"};
    // Version 1 had no such rules, so their keys may hold anything.
    for (const QString &key : version == 1 ? rules : QStringList())
        moveIfNote(card, key, [&card](const Json &rule) {
            return (!rule.isContainer() || !rule.children.empty()) && !namesRelay(rule, card);
        });
    for (Json &group : childrenOf(card, "interlocks"))
        moveNotes(group,
                  {{"relays", "pause"}, rackKeys(), false, looksMistyped({"relays", "pause"})});
    for (Json &action : childrenOf(card, "actions"))
        moveNotes(action, {{"recall"}, rackKeys()});
    known += rules + QStringList{"relays", "actions"};
    // A change of the model left the other kind's labels behind.
    card.moveToNote(
        [](const Json &each) { return each.hasKey(u"inputs") || each.hasKey(u"outputs"); });
    moveNotes(card, {known, rackKeys(), false, [&](const Json &member) {
                         return !likelyMeant(member.key, rules).isEmpty()
                                && namesRelay(member, card);
                     }});
}

/// Null for a model that no version knew.
const Model *modelOf(const Json &device)
{
    const Json *name = device.find("model");
    const Result<const Model *> model = findModel(name ? name->text : QString());
    return model ? *model : nullptr;
}

void migrateDevice(Json &device, int version, const QStringList &ids)
{
    const Model *model = modelOf(device);
    if (!model)
        return;
    QStringList known{"id", "name", "model", "machine", "locked"};
    if (!model->speaks2000Or3000())
        moveIfNote(device, "baud", isText);
    if (!model->isSwitcher()) {
        migrateCard(device, version, known);
        return;
    }
    known += QStringList{"inputs", "outputs", "follows"};
    if (model->speaks2000Or3000())
        known += modelKeyNames();
    moveIfNote(device, "follows", [&](const Json &leader) {
        const QString word = leader.text.trimmed();
        return version == 1 && (word.isEmpty() || likelyMeant(word, ids).isEmpty());
    });
    device.moveToNote([](const Json &each) { return each.hasKey(u"relays"); });
    moveNotes(device, {known, rackKeys()});
}

void migrateLinks(Json &root, int version)
{
    QStringList ids;
    for (Json &link : childrenOf(root, "links")) {
        for (const Json &device : childrenOf(link, "devices"))
            ids << (device.find("id") ? device.find("id")->text.trimmed() : QString());
    }
    for (Json &link : childrenOf(root, "links")) {
        const std::span<Json> devices = childrenOf(link, "devices");
        const Model *first = devices.empty() ? nullptr : modelOf(devices.front());
        for (Json &device : devices)
            migrateDevice(device, version, ids);
        moveIfNote(link, "baud",
                   [first](const Json &) { return !first || !first->speaks2000Or3000(); });
        moveNotes(link,
                  {{"port", "devices", "baud", "timeout_ms", "gap_ms", "poll_ms"}, rackKeys()});
    }
}

/// A section was taken for a note unless it had one of `telling`. A slip for one keeps it in place.
void migrateService(Json &root, const QString &key, const QStringList &known,
                    const QStringList &telling)
{
    moveIfNote(root, key, [&](const Json &section) {
        const auto tells = [&telling](const Json &member) {
            return member.type != Json::Type::Null && !likelyMeant(member.key, telling).isEmpty();
        };
        const bool isBare = section.type == Json::Type::Object && section.children.empty();
        return section.type != Json::Type::Bool && !(isBare && key == "web")
               && std::ranges::none_of(section.children, tells);
    });
    if (Json *section = root.find(key))
        moveNotes(*section, {known, rackKeys(), true, looksMistyped(known)});
}

} // namespace

void migrateRack(Json &root, int version)
{
    moveIfNote(root, "name", std::not_fn(isText));
    migrateLinks(root, version);
    migrateSchedule(root, rackKeys());
    migrateService(root, "web", {"enabled", "listen", "url"}, {"enabled", "listen"});
    migrateService(root, "mqtt",
                   {"enabled", "broker", "topic", "username", "password", "password_file",
                    "ca_file", "control", "groups", "home_assistant"},
                   {"broker", "topic"});
    if (Json *hub = root.find("videohub"))
        moveNotes(*hub, {{"enabled", "listen", "devices", "allow"}, rackKeys(), true});
    moveNotes(
        root,
        {{"format", "version", "name", "links", "videohub", "schedule", "holidays", "web", "mqtt"},
         rackKeys(),
         false,
         [](const Json &member) {
             return !likelyMeant(member.key, {"holidays"}).isEmpty() && !isPlainNote(member);
         }});
}

} // namespace rackpanel::migration
