#pragma once

#include <QtGlobal>

namespace rackpanel {

// For the sockets of libmosquitto and libmicrohttpd. Like the parts that use those, these exist
// only on Linux.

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

} // namespace rackpanel
