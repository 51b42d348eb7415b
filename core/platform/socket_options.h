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
/// Turns off delayed ACKs, which can hold up the peer's next small write by 40 ms.
void acknowledgeAtOnce(qintptr socket);
/// Whether the connection has been made, even if it has ended since.
bool hasReachedPeer(qintptr socket);
struct ConnectProgress
{
    bool isWritable = false;
    /// The peer has closed its sending half.
    bool hasPeerClosed = false;
    /// Why the peer could not be reached, as an errno; otherwise 0.
    int error = 0;
};
/// The state of a connection that another library is setting up. Never waits.
ConnectProgress connectProgress(qintptr socket);
/// A second handle to the socket, for another library to own; -1 on failure.
qintptr duplicateSocket(qintptr socket);
/// Ends the connection, and leaves the handle to its owner.
void shutDownSocket(qintptr socket);
/// Whether the peer has yet to acknowledge bytes that were written.
bool hasUnacknowledged(qintptr socket);

} // namespace rackpanel
