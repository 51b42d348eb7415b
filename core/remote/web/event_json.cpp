#include "core/remote/web/event_json.h"

#include "core/commands/json_form.h"

namespace rackpanel::web {

Json moment(Duration time)
{
    return Json::number(std::chrono::floor<std::chrono::milliseconds>(time).count());
}

Json deviceDetail(const RackState &rack, const DeviceConfig &config)
{
    const DeviceState &device = rack.device(config.id);
    Json json = deviceStatus(rack, config);
    json.append("name", Json::string(config.title()));
    json.append("trouble", textOrNull(device.trouble));
    json.update("follows", textOrNull(config.follows), config.model->isSwitcher());
    if (config.model->isSwitcher())
        json.append("has_off", Json::boolean(config.model->hasOff()));
    Json labels = Json::object();
    for (const LabelKind kind : allLabelKinds) {
        Json list = Json::object();
        for (int number = 1; number <= config.count(kind); ++number)
            list.append(num(number), Json::string(config.label(kind, number)));
        labels.update(keyword(kind) + 's', list, config.count(kind) > 0);
    }
    json.append("labels", std::move(labels));
    const auto add = [&](const QString &key, const std::function<Json(int)> &valueOf) {
        Json object = Json::object();
        for (int number = 1; number <= config.model->channels(); ++number) {
            if (Json value = valueOf(number); value.type != Json::Type::Null)
                object.append(num(number), std::move(value));
        }
        json.append(key, std::move(object));
    };
    const auto shown = [&config](std::optional<int> value) {
        if (!value)
            return Json();
        return toJson(config.model->isSwitcher() ? Action(Route{*value})
                                                 : Action(SwitchRelay{*value == 1}));
    };
    add("locked", [&](int number) { return textOrNull(rack.lockReason(config.id, number)); });
    add("pending", [&](int number) { return shown(device.reading(number).pending); });
    add("failed", [&](int number) { return shown(device.reading(number).failed); });
    if (const QMap<int, Duration> &ends = device.card.timerEnds; !config.model->isSwitcher()) {
        add("ends",
            [&ends](int relay) { return ends.contains(relay) ? moment(ends[relay]) : Json(); });
        add("interlocks", [&config](int relay) {
            const Interlock *group = config.interlockOf(relay);
            return group
                       ? Json::arrayOf((group->relays - ChannelSet{relay}).numbers(), Json::number)
                       : Json();
        });
        add("limits", [&config](int relay) {
            return config.limits.contains(relay) ? Json::seconds(config.limits[relay]) : Json();
        });
    }
    return json;
}

} // namespace rackpanel::web
