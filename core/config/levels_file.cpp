#include "core/config/levels_file.h"

#include "core/base/text.h"

namespace rackpanel {

void readLevels(JsonReader &reader, RackConfig &rack)
{
    QStringList ids;
    QMap<QString, Json> said;
    for (const DeviceConfig *device : rack.devices()) {
        ids << device->id;
        if (const Json *json = device->origin.find("follows"); json && device->model->isSwitcher())
            said[device->id] = *json;
    }
    for (const auto &[id, json] : said.asKeyValueRange()) {
        const QString word = json.text.trimmed();
        if (const DeviceConfig *leader = std::as_const(rack).device(word);
            leader || !reader.mayHoldNotes()
            || (!word.isEmpty() && !likelyMeant(word, ids).isEmpty())) {
            const QString exact = leader ? leader->id : reader.text(json);
            DeviceConfig &follower = *rack.device(id);
            follower.follows = exact;
            // Clear the key in `origin`, so that writeLevels() finds only users' notes there.
            follower.origin.set("follows", {});
        } else {
            reader.warn(json, Text::tr(R"("follows" names no device, so it is taken for a note.)"));
        }
    }
    for (const QString &id : std::as_const(ids)) {
        if (!said.contains(id) || rack.device(id)->follows.isEmpty())
            continue;
        if (const Result<> valid = rack.checkLeader(*rack.device(id)); !valid) {
            reader.fail(said[id], valid.error().text);
            return;
        }
        DeviceConfig &leader = *rack.device(QString(rack.device(id)->follows));
        leader.followers << id;
        const auto labels = leader.labels;
        rack.device(id)->leadersLabels = labels;
    }
}

void writeLevels(Json &json, const DeviceConfig &switcher, bool mayHoldNotes)
{
    moveNoteAside(
        json, "follows", [](const Json &) { return false; }, !mayHoldNotes);
    if (!switcher.follows.isEmpty())
        json.set("follows", Json::string(switcher.follows));
}

} // namespace rackpanel
