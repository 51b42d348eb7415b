#pragma once

#include <QObject>

#include <functional>
#include <optional>

/// The standard streams of the process, and the ways in which it is told to end.
namespace rackpanel {

enum class StandardStream { Out, Err };

/// Makes Qt take file names as UTF-8 under LANG=C, and a closed pipe or a limit on file size an
/// error instead of the end. Call it before anything of Qt's.
void prepareProcess();
bool outputIsTerminal();
struct WriteFailure
{
    QString reason;
    /// Unlike a full disk, that does not pass.
    bool hasLostReader = false;
};
/// Blocks until all is written, and takes none of stdio's locks while it does.
std::optional<WriteFailure> writeStandard(StandardStream stream, QByteArrayView bytes);
/// Calls `handler` from the event loop on each SIGINT, SIGTERM or SIGHUP.
void onTermination(QObject *context, const std::function<void()> &handler);
/// Has the same signals end the event loop, so that the program can tidy up before it dies of them.
/// If there is a `windDown`, that runs instead, and must end the loop itself.
void deferTermination(QObject *context, const std::function<void()> &windDown = {});
/// From now on those signals end the process at once. So does one that was deferred.
void allowTermination();
/// Calls `handler` from the event loop with each line of standard input.
void onInputLine(QObject *context, const std::function<void(const QString &)> &handler);

} // namespace rackpanel
