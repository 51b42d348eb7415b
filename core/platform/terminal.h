#pragma once

#include <QObject>

#include <functional>
#include <optional>

/// The standard streams of the process, and its termination signals.
namespace rackpanel {

enum class StandardStream { Out, Err };

/// Makes Qt treat file names as UTF-8 under LANG=C, and turns SIGPIPE and SIGXFSZ into ordinary
/// write errors. Call it before any Qt function.
void prepareProcess();
bool outputIsTerminal();
struct WriteFailure
{
    QString reason;
    /// The pipe is closed. Unlike a full disk, that is permanent.
    bool hasLostReader = false;
};
/// Blocks until all is written, and takes none of stdio's locks while it does.
std::optional<WriteFailure> writeStandard(StandardStream stream, QByteArrayView bytes);
/// Calls `handler` from the event loop on each SIGINT, SIGTERM or SIGHUP.
void onTermination(QObject *context, const std::function<void()> &handler);
/// Makes SIGINT, SIGTERM and SIGHUP end the event loop, so that the program can clean up first. If
/// `setClosing` is given, it runs instead, and must end the loop itself.
void deferTermination(QObject *context, const std::function<void()> &setClosing = {});
/// Restores the default action of the termination signals, and raises any that was deferred.
void allowTermination();
/// Calls `handler` from the event loop with each line of standard input.
void onInputLine(QObject *context, const std::function<void(const QString &)> &handler);

} // namespace rackpanel
