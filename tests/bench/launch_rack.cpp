#include "app/window_launch.h"
#include "core/platform/terminal.h"
#include "ui/panels/device_panel.h"

#include <QApplication>

using namespace rackpanel;

// What rackpanel does, and a line of output once the rack is read and that has been drawn.
int main(int argc, char *argv[])
{
    const QApplication application(argc, argv);
    const auto owner = launchWindow(QCoreApplication::arguments().value(1));
    ui::MainWindow &window = *owner;
    window.show();
    onTermination(&window, [&window] { window.session().closeUnattended(); });

    while (!std::ranges::all_of(window.session().seat()->state().devices, &DeviceState::isRead)
           || !window.findChild<ui::DevicePanel *>())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    QCoreApplication::processEvents();
    std::puts("drawn");
    std::fflush(stdout);
    return QApplication::exec();
}
