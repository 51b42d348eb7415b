#pragma once

#include <QObject>

#include <functional>
#include <optional>

/// The standard streams of the process, and its termination signals.
namespace rackpanel {

enum class StandardStream { Out, Err };

/// Call this before any Qt function. On Linux it makes Qt treat file names as UTF-8 under LANG=C,
/// and turns SIGPIPE and SIGXFSZ into ordinary write errors. On Windows it keeps the system from
/// changing input, and from waiting behind a dialog for a missing disk.
void prepareProcess();
/// Ends the process. Call it last in main(), when every object of ours is gone.
[[noreturn]] void exitProcess(int status);
/// The program's name and its arguments, in any script. It needs no application object.
QStringList commandLineOf(int argc, char **argv);

bool outputIsTerminal();
struct WriteFailure
{
    QString reason;
    /// The pipe is closed. Unlike a full disk, that is permanent.
    bool hasLostReader = false;
};
/// Blocks until all is written, and takes none of stdio's locks while it does.
std::optional<WriteFailure> writeStandard(StandardStream stream, QByteArrayView bytes);
/// Tells the user why the window's program does not start. On Windows it has no console to use.
void reportFailedStart(const QString &text);

// The termination signals are SIGINT, SIGTERM and SIGHUP. On Windows they are Ctrl+C, closing the
// console, taskkill and logging off.

/// Calls `handler` from the event loop on each termination signal.
void onTermination(QObject *context, const std::function<void()> &handler);
/// Makes a termination signal end the event loop, so that the program can clean up first. If
/// `setClosing` is given, it runs instead, and must end the loop itself.
void deferTermination(QObject *context, const std::function<void()> &setClosing = {});
/// Restores the default action of the termination signals, and raises any that was deferred.
void allowTermination();
/// Calls `handler` from the event loop with each line of standard input, and `ended` at its end.
void onInputLine(
    QObject *context, const std::function<void(const QString &)> &handler,
    const std::function<void()> &ended = [] {});

} // namespace rackpanel
