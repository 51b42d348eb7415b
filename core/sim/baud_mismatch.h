#pragma once

#include <QByteArray>

namespace rackpanel {

/// What a UART at `receiverBaud` makes of 8N1 bytes sent at `senderBaud`, if it keeps bytes that
/// have a framing error. This is how one model's query can become another's switch command.
QByteArray heardAtBaud(QByteArrayView bytes, int senderBaud, int receiverBaud);

} // namespace rackpanel
