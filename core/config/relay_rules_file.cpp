#include "core/config/relay_rules_file.h"

#include "core/base/text.h"
#include "core/protocol/k8090_codec.h"

namespace rackpanel {
namespace {

void readInterlock(JsonReader &reader, const Json &json, DeviceConfig &card)
{
    if (!reader.checkObject(json, {"relays", "pause"}, {"relays"}))
        return;
    Interlock group{.origin = json};
    for (const Json &entry : reader.items(&reader.required(json, "relays"))) {
        const std::optional<int> relay =
            reader.number(entry, Text::tr("an interlocked relay"), 1, card.model->relays);
        if (relay && card.interlockOf(*relay))
            reader.fail(
                entry,
                Text::tr("relay %1 is in two interlocks. A relay may be in one.").arg(*relay));
        else if (relay)
            group.relays.insert(*relay);
    }
    if (const Json *pause = json.find("pause"))
        group.pause = reader.time(*pause, Text::tr("a pause"), {}, Interlock::longestPause)
                          .value_or(group.pause);
    if (group.relays.numbers().size() < 2)
        reader.fail(json, Text::tr("an interlock needs at least two different relays."));
    else
        card.interlocks << group;
}

} // namespace

void readRelayRules(JsonReader &reader, const Json &json, DeviceConfig &card)
{
    for (const Json &entry : reader.items(json.find("interlocks")))
        readInterlock(reader, entry, card);
    reader.eachNumbered(
        json.find("limits"), Text::tr("relay"), card.model->relays,
        [&](int relay, const Json &limit) {
            if (const auto length =
                    reader.time(limit, Text::tr("a limit"), k8090::shortestPulse, k8090::maxDelay))
                card.limits[relay] = *length;
        });
}

void writeRelayRules(Json &json, const DeviceConfig &card)
{
    Json groups = Json::array();
    for (const Interlock &group : card.interlocks) {
        Json &entry = groups.children.emplace_back(group.origin);
        entry.set("relays", Json::arrayOf(group.relays.numbers(), Json::number));
        entry.update("pause", Json::seconds(group.pause), group.pause != Interlock().pause);
    }
    json.update("interlocks", groups, !card.interlocks.isEmpty());
    writeNumbered(json, "limits", card.limits, Json::seconds);
}

} // namespace rackpanel
