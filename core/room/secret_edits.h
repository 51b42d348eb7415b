#pragma once

#include "core/config/key_ring.h"
#include "core/room/draft.h"

/// Edits of what is kept apart from the rack file, which gets mailed around. No version has them.
namespace rackpanel {

/// `key` is from KeyRing::newKey().
RoomEdit addWebKey(const QString &key, const QString &name, Scope may,
                   const std::optional<QString> &group = {});
RoomEdit removeWebKey(const QString &name);

/// Where the window keeps a password for the MQTT broker.
QString ownPasswordFile(const QString &rackFile);
void storePassword(Draft &draft, const QString &password);

} // namespace rackpanel
