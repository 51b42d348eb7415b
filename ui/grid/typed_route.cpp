#include "ui/grid/typed_route.h"

#include "core/base/text.h"
#include "core/protocol/channel_set.h"
#include "core/protocol/switcher_codec.h"

#include <QRegularExpression>

namespace rackpanel::ui {

std::optional<TypedRoute> TypedRoute::read(const QString &keys, const Model &model)
{
    const QRegularExpressionMatch match =
        QRegularExpression(QString("^([0-9]{1,%1}+)[ .,*+/-]?([0-9]{1,%2})?$")
                               .arg(num(model.outputs).size())
                               .arg(num(model.inputs).size()))
            .match(keys);
    const TypedRoute route{parseWholeNumber(match.captured(1)),
                           parseWholeNumber(match.captured(2))};
    if (!ChannelSet::upTo(model.outputs).contains(route.output.value_or(0))
        || route.input > model.inputs || (route.input == offInput && !model.hasOff()))
        return std::nullopt;
    return route;
}

} // namespace rackpanel::ui
