#include "app/cli/async_output.h"
#include "app/cli/command_context.h"
#include "app/window_launch.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/platform/terminal.h"
#include "core/storage/storage.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QDebug>

#include <cstdlib>

using namespace rackpanel;

namespace {

void describeOptions(QCommandLineParser &parser)
{
    parser.setApplicationDescription(
        Text::tr("A control panel for serial video switchers and relay cards."));
    parser.addOptions(
        {{"demo", Text::tr("Open the simulated demo rack.")},
         {"operator", Text::tr("Hide everything that edits the rack, presets or cards.")},
         {"fullscreen", Text::tr("Fill the screen.")},
         {{"h", "help"}, Text::tr("Show this help.")},
         {"version", Text::tr("Show the version.")}});
    parser.addPositionalArgument("RACK_FILE",
                                 Text::tr("By default rackpanel/rack.json in your config folder."),
                                 "[RACK_FILE]");
}

/// Without a display, Qt aborts with advice to reinstall the program. This handler prints a useful
/// error instead, and collects all other messages until the next handler is installed.
QStringList &guardAgainstNoDisplay()
{
    static QStringList remarks;
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext &, const QString &text) {
        if (type != QtFatalMsg) {
            remarks << text;
            return;
        }
        const QString display =
            qEnvironmentVariable("WAYLAND_DISPLAY", qEnvironmentVariable("DISPLAY"));
        const QString cause =
            display.isEmpty() && !qEnvironmentVariableIsSet("QT_QPA_PLATFORM")
                    && QSysInfo::kernelType() != "winnt"
                ? Text::tr("There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set.")
                : Text::tr("The display cannot be opened (%1).").arg(remarks.value(0, text));
        reportFailedStart(
            Text::tr("%1\nStart the window from a desktop, or use rackctl, which needs "
                     "none: see rackctl --help.")
                .arg(cause));
        std::_Exit(cli::DeviceFailure);
    });
    return remarks;
}

int runWindow(int argc, char **argv)
{
    QCoreApplication::setApplicationName("rackpanel");
    QCoreApplication::setApplicationVersion(versionText());
    QCommandLineParser parser;
    describeOptions(parser);
    // Handle --help and --version before creating QApplication, which needs a display.
    parser.parse(commandLineOf(argc, argv));
    if (parser.isSet("help") || parser.isSet("version")) {
        const QCoreApplication application(argc, argv);
        if (parser.isSet("help"))
            parser.showHelp();
        parser.showVersion();
    }

    const QStringList &heldBack = guardAgainstNoDisplay();
    const QApplication application(argc, argv);
    cli::AsyncOutput output;
    output.limitBacklog(1024 * 1024);
    for (const QString &remark : heldBack)
        qWarning().noquote() << remark;
    QGuiApplication::setApplicationDisplayName("Rackpanel");
    QGuiApplication::setDesktopFileName("rackpanel");
    const bool parsed = parser.parse(QCoreApplication::arguments());
    if (!parsed || parser.positionalArguments().size() > (parser.isSet("demo") ? 0 : 1)) {
        reportFailedStart(parsed ? Text::tr("Give --demo or one rack file.") : parser.errorText());
        return cli::WrongCall;
    }

    const std::unique_ptr<ui::MainWindow> window = launchWindow(
        parser.isSet("demo") ? prepareDemoRack()
                             : parser.positionalArguments().value(0, defaultRackPath()));
    window->setOperatorMode(parser.isSet("operator"));
    if (parser.isSet("fullscreen"))
        window->showFullScreen();
    else
        window->show();
    onTermination(window.get(), [&window] { window->session().closeUnattended(); });
    return QApplication::exec();
}

} // namespace

int main(int argc, char *argv[])
{
    prepareProcess();
    exitProcess(runWindow(argc, argv));
}
