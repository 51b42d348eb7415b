#pragma once

#include "app/cli/command_context.h"
#include "app/host/rack_access.h"
#include "core/config/demo.h"
#include "ui/window/main_window.h"

namespace rackpanel {

/// Opens the seat first, so that the devices are read while the window is being built. `path` is an
/// error only if the demo rack could not be prepared.
inline std::unique_ptr<ui::MainWindow> launchWindow(const Result<QString> &path)
{
    const auto open = [](const QString &file) {
        return openSeat(file, cli::execute, HeldRack::Duty::Serve);
    };
    Result<std::unique_ptr<Seat>> seat = path ? open(*path) : path.error();
    if (seat)
        (*seat)->begin();
    auto window = std::make_unique<ui::MainWindow>(open);
    window->session().adopt(path ? *path : demoRackPath(), std::move(seat));
    return window;
}

} // namespace rackpanel
