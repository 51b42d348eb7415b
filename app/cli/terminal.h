#pragma once

#include <QObject>

#include <functional>

/// What the programs need of the platform.
namespace rackpanel::cli {

/// Makes Qt take file names as UTF-8 under LANG=C, and a closed pipe or a limit on file size an
/// error instead of the end. Call it before anything of Qt's.
void prepareProcess();
bool outputIsTerminal();
/// Calls `handler` from the event loop on each SIGINT, SIGTERM or SIGHUP.
void onTermination(QObject *context, const std::function<void()> &handler);
/// Calls `handler` from the event loop with each line of standard input.
void onInputLine(QObject *context, const std::function<void(const QString &)> &handler);

} // namespace rackpanel::cli
