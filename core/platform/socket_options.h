#pragma once

#include <QtGlobal>

#include <chrono>

/// Socket options and queries that Qt lacks.
namespace rackpanel {

/// Whether closing the socket, even by the death of the process, drops its unsent bytes. Otherwise
/// the system goes on trying to deliver them for minutes.
void setDropsUnsentOnClose(qintptr socket, bool drops);
/// Has the system end the connection, idle or not, once the peer has been unreachable that long.
void giveUpAfter(qintptr socket, std::chrono::seconds patience);
/// Whether the peer has yet to acknowledge bytes that were written.
bool hasUnacknowledged(qintptr socket);

} // namespace rackpanel
