#pragma once

#include "core/platform/pseudo_terminal.h"
#include "core/sim/simulated_line.h"

#include <QByteArray>

namespace rackpanel {

/// What a UART at `receiverBaud` makes of 8N1 bytes sent at `senderBaud`, if it keeps bytes that
/// have a framing error. This is how one model's query can become another's switch command.
QByteArray heardAtBaud(QByteArrayView bytes, int senderBaud, int receiverBaud);
/// Puts `line` behind the terminal. A client at the wrong speed is garbled as on a real cable.
void attachToTerminal(SimulatedLine &line, PseudoTerminal &terminal);

} // namespace rackpanel
