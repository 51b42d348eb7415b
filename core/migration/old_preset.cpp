#include "core/base/text.h"
#include "core/migration/old_files.h"

#include <cmath>

namespace rackpanel::migration {
namespace {

/// Keys that also serve to describe something, such as "group", are left out.
const QStringList &presetKeys()
{
    static const QStringList keys{"shortcut", "confirm", "devices", "steps",   "repeat",
                                  "wait",     "recall",  "await",   "within",  "optional",
                                  "routes",   "relays",  "delays",  "buttons", "timer"};
    return keys;
}

bool looksLikeStep(const Json &json)
{
    return json.find("devices") || json.find("wait") || json.find("recall");
}

void migrateParts(Json &owner)
{
    const QStringList known{"routes", "relays", "delays", "buttons"};
    for (Json &part : childrenOf(owner, "devices")) {
        for (Json &relay : childrenOf(part, "relays"))
            moveNotes(relay, {{"timer"}, presetKeys(), true});
        moveNotes(part, {known, presetKeys(), true, looksMistyped(known)});
    }
}

void migrateConfirm(Json &root)
{
    const Json *confirm = root.find("confirm");
    const QString word = confirm ? nameKey(confirm->text) : QString();
    if (word == "yes" || word == "1" || parseOnOff(word) == true)
        replaceValue(*root.find("confirm"), Json::boolean(true));
    else if (word == "no" || word == "0" || parseOnOff(word) == false)
        replaceValue(*root.find("confirm"), Json::boolean(false));
    else
        moveIfNote(root, "confirm", [](const Json &) { return true; });
}

} // namespace

void migratePreset(Json &root)
{
    moveIfNote(root, "steps", [&root](const Json &steps) {
        return root.find("devices") && std::ranges::none_of(steps.children, looksLikeStep);
    });
    moveIfNote(root, "repeat", [&root](const Json &repeat) {
        return !root.find("steps") && parseOnOff(repeat.text) != true;
    });
    moveIfNote(root, "group", std::not_fn(isText));
    moveIfNote(root, "order", [](const Json &order) {
        bool isNumber = false;
        return !std::isfinite(QString(order.text).replace(',', '.').toDouble(&isNumber))
               || !isNumber;
    });
    migrateConfirm(root);
    migrateParts(root);
    for (Json &step : childrenOf(root, "steps")) {
        const QStringList known = !looksLikeStep(step) && step.find("await")
                                      ? QStringList{"await", "within", "optional"}
                                      : QStringList{"devices", "wait", "recall", "optional"};
        migrateParts(step);
        moveNotes(step, {known, presetKeys(), true, looksMistyped(known)});
    }
    moveNotes(root, {{"format", "version", "name", "shortcut", "group", "order", "confirm",
                      "devices", "steps", "repeat"},
                     presetKeys()});
}

} // namespace rackpanel::migration
