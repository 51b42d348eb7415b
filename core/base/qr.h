#pragma once

#include "core/base/result.h"

#include <QBitArray>
#include <QList>

namespace rackpanel {

/// The rows of a QR code, with its quiet zone. A set bit is dark.
Result<QList<QBitArray>> qrCode(const QString &text);

} // namespace rackpanel
