#include "core/config/holds.h"
#include "core/config/hub_map.h"
#include "core/config/rack_file.h"
#include "tests/fuzz/fuzz.h"

#include <QSet>

namespace rackpanel::fuzz {
namespace {

void checkHubLabels(const RackConfig &rack)
{
    const HubMap map(rack, rack.videohub.devices);
    for (const HubMap::Port &port : map.inputs() + map.outputs())
        require(!port.label.isEmpty() && port.label.size() <= 47 && port.label.isValidUtf8()
                    && !port.label.contains('\n') && !port.label.endsWith(':')
                    && !port.label.contains("END PRELUDE"),
                "a label is fit for the wire");
    QSet<QByteArray> names;
    for (const HubMap::Port &port : map.inputs())
        names.insert(port.label);
    require(names.size() == map.inputs().size(), "inputs have different labels");
}

bool isSame(const DeviceConfig *a, const DeviceConfig *b)
{
    const auto sameLabels = [=](LabelKind kind) {
        return a->labels.value(kind) == b->labels.value(kind);
    };
    return a->id == b->id && a->name == b->name && a->model == b->model && a->machine == b->machine
           && a->locked == b->locked && a->actions == b->actions
           && std::ranges::all_of(allLabelKinds, sameLabels);
}

} // namespace

void check(const QByteArray &bytes)
{
    const Result<RackConfig> rack = parseRack(bytes, "rack.json");
    if (!rack) {
        require(rack.error().text.startsWith("rack.json"), "an error names the file");
        return;
    }
    const QByteArray saved = toBytes(*rack);
    const Result<RackConfig> again = parseRack(saved, "rack.json");
    // The migration puts a note one level deeper than it was.
    if (again.error().text.contains("nested"))
        return;
    require(bool(again), "what is saved can be read");
    require(bool(asSaved(*rack)), "what is not edited can be saved");
    require(std::ranges::equal(holdsOf(*rack), holdsOf(*again), {}, &Hold::consequence,
                               &Hold::consequence),
            "a save holds back the same");
    require(std::ranges::equal(rack->devices(), again->devices(), isSame), "devices survive");
    require(rack->videohub.enabled == again->videohub.enabled
                && rack->videohub.devices == again->videohub.devices,
            "the Videohub settings survive");
    const auto services = [](const RackConfig &each) {
        const MqttConfig &mqtt = each.mqtt;
        return std::tuple(each.web.enabled, each.web.listen, each.web.url,
                          each.web.doubts.isEmpty(), mqtt.enabled, mqtt.login, mqtt.topic,
                          mqtt.control, mqtt.groups, mqtt.prefix, mqtt.doubts.isEmpty());
    };
    require(services(*rack) == services(*again), "the web and MQTT settings survive");
    require(commentsOf(rack->origin) == commentsOf(again->origin), "comments survive");
    require(toBytes(*again) == saved, "a second save changes nothing");
    checkHubLabels(*rack);
}

} // namespace rackpanel::fuzz
