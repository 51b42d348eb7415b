#pragma once

#include "core/protocol/channel_set.h"
#include "core/protocol/models.h"

namespace rackpanel::test {

/// `spec` is a name with its keys: "VS-808", "Protocol 3000,size=16x8,level=audio".
const Model &modelOf(const QString &spec);
/// The members of a device in a rack file that say the same.
QByteArray modelJson(const QString &spec);
/// The VS-808, VS-606, VS-1202N, BC-2081S and K8090.
std::span<const Model> firstModels();

/// One input for all of these outputs.
inline QMap<int, int> routesOf(int input, ChannelSet outputs)
{
    QMap<int, int> routes;
    for (const int output : outputs.numbers())
        routes[output] = input;
    return routes;
}

} // namespace rackpanel::test
