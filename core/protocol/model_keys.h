#pragma once

#include "core/protocol/models.h"

#include <QStringList>

namespace rackpanel {

// The rack file, rackctl and the dialogs know of these keys only what this file tells them.

inline constexpr QLatin1String sizeKey("size");
inline constexpr QLatin1String levelKey("level");
inline constexpr QLatin1String protocolKey("protocol");
inline constexpr QLatin1String dialectKey("dialect");
inline constexpr QLatin1String firstInputKey("first_input");
inline constexpr QLatin1String offInputKey("off_input");
inline constexpr QLatin1String layerKey("layer");
inline constexpr QLatin1String readLayerKey("read_layer");

/// The keys that describe a unit which routes with ROUTE.
QStringList routeKeyNames();
/// In an order in which none depends on a later one.
QStringList modelKeyNames();
/// The values that `key` may have. Empty for the size, and for a key that does not apply.
QStringList keyChoices(const Model &model, const QString &key);
/// Also if it is the default. Empty for a key that does not apply.
QString keyValue(const Model &model, const QString &key);

/// The variant that `keys` make of the model's row. It may still lack a size.
Result<const Model *> withKeys(const Model &model, const ModelKeys &keys);
/// A model that is ready for use.
Result<const Model *> configureModel(const QString &name, const ModelKeys &keys);

/// `row`, set to the protocol and level of `model`. Fails if a unit of that row cannot be so.
Result<const Model *> sameUnitAs(const Model &model, const Model &row);

/// The speeds that a link of Protocol 2000 or 3000 may be set to.
QList<int> baudChoices();
Result<int> readBaud(const Model &model, const QString &text);

} // namespace rackpanel
