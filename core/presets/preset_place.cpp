#include "core/presets/preset_place.h"

#include "core/base/text.h"

#include <cmath>

namespace rackpanel {

std::optional<double> orderOf(const Json &value)
{
    bool isNumber = false;
    const double order = QString(value.text).replace(',', '.').toDouble(&isNumber);
    return isNumber && std::isfinite(order) ? std::optional(order) : std::nullopt;
}

PresetPlace movedTo(const PresetPlace &place, const QString &group)
{
    return sameName(place.group, group) ? place : PresetPlace{group.simplified()};
}

PresetPlace readPlace(const Json &root)
{
    const Json *group = root.find("group");
    const Json *order = root.find("order");
    return {group ? group->text.simplified() : QString(), order ? orderOf(*order) : std::nullopt};
}

void writePlace(Json &root, const PresetPlace &place)
{
    const PresetPlace old = readPlace(root);
    if (place.group != old.group && place.group.isEmpty())
        root.remove("group");
    else if (place.group != old.group)
        root.set("group", Json::string(place.group));

    if (place.order != old.order && !place.order)
        root.remove("order");
    else if (place.order != old.order && place.order)
        root.set("order",
                 {.type = Json::Type::Number, .text = QString::number(*place.order, 'g', 15)});
}

} // namespace rackpanel
