#include "app/window_launch.h"

#include <QApplication>

using namespace rackpanel;

// The window, and the moment of each new route on output 1 of "d1" as a line of output.
int main(int argc, char *argv[])
{
    const QApplication application(argc, argv);
    const auto owner = launchWindow(QCoreApplication::arguments().value(1));
    ui::MainWindow &window = *owner;
    window.show();
    const Seat *seat = window.session().seat();
    const auto tell = [seat, shown = std::optional<int>(-1)]() mutable {
        const std::optional<int> input = seat->device("d1").reading(1).confirmed;
        if (std::exchange(shown, input) == input)
            return;
        const auto now = std::chrono::steady_clock::now().time_since_epoch();
        std::printf("%f\n", std::chrono::duration<double, std::milli>(now).count());
        std::fflush(stdout);
    };
    QObject::connect(seat, &Seat::deviceChanged, tell);
    std::puts("open");
    std::fflush(stdout);
    return QApplication::exec();
}
