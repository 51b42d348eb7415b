#include "app/cli/async_output.h"
#include "app/cli/commands.h"
#include "app/cli/help.h"
#include "app/host/held_rack.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/config/demo.h"
#include "core/link/ports.h"
#include "core/platform/file_system.h"
#include "core/platform/terminal.h"
#include "core/seat/client/command_client.h"
#include "core/storage/journal.h"
#include "core/storage/storage.h"

#include <QCoreApplication>
#include <QFileInfo>

namespace rackpanel::cli {
namespace {

/// Gets a command line to the process that can carry it out, which may be this one.
class Launcher : public QObject
{
public:
    explicit Launcher(AsyncOutput &output) : m_output(output)
    {
        connect(m_console.get(), &Console::printed, &output, &AsyncOutput::write);
        connect(m_console.get(), &Console::exited, this, &Launcher::exitWhenFree,
                Qt::QueuedConnection);
    }

    /// Whether the command runs until it is stopped.
    bool stays() const
    {
        return m_invocation.command && (needs() == Needs::Endless || needs() == Needs::Holder);
    }

    void launch(const QStringList &words)
    {
        m_call.arguments = words;
        m_call.isOnTerminal = outputIsTerminal();
        if (const Result<> launched = parseAndStart(); !launched)
            fail(WrongCall, launched.error().text);
    }

private:
    using Needs = Command::Needs;

    Result<> parseAndStart()
    {
        const Result<Invocation> invocation = Invocation::parse(m_call.arguments);
        if (!invocation)
            return invocation.error();
        m_invocation = *invocation;
        if (!m_invocation.command) {
            m_console->print(Console::Stream::Out, m_invocation.has("version")
                                                       ? "rackctl " + versionText() + '\n'
                                                       : helpText(m_invocation.arguments));
            m_console->exit(Success);
            return {};
        }
        if (needs() == Needs::Nothing)
            deferTermination(this);
        else if (Result<> located = locateRack(); !located)
            return located;
        if (needs() == Needs::Path || needs() == Needs::Files)
            finishInterruptedEdit();
        if (needs() == Needs::Nothing || needs() == Needs::Path) {
            (new CommandContext(m_invocation, m_call, nullptr, *m_console))->start();
            return {};
        }
        if (Result<> read = readInput(); !read)
            return read;
        if (stays()) {
            onTermination(this, [this] { stop(); });
            // Only endless commands stop on a broken output. The others must finish switching.
            connect(&m_output, &AsyncOutput::broke, this, [this](bool hasLostReader) {
                // A full disk must not stop `serve`, which runs the schedule.
                if (hasLostReader || needs() != Needs::Holder)
                    stop();
            });
            m_output.limitBacklog(1024 * 1024);
        } else {
            deferTermination(this, [this] { interrupt(); });
        }
        if (needs() == Needs::Files)
            return runBesideHolder();
        findHolder();
        return {};
    }

    Needs needs() const { return m_invocation.command->needs; }

    Result<> locateRack()
    {
        if (const RackPath usual = RackPath::of(defaultRackPath());
            m_invocation.has("port") && QFileInfo::exists(usual.file)) {
            const auto document = RoomDocument::open(usual, RoomDocument::IfMissing::UseLastGood);
            const Result<Invocation> call =
                document ? m_invocation.through((*document)->config()) : m_invocation;
            if (!call)
                return call.error();
            m_invocation = *call;
            m_call.arguments = call->words();
        }
        if (const QString port = m_invocation.value("port"); m_invocation.has("port")) {
            m_call.target = portKind(port) == PortKind::Serial ? resolvePort(port) : port.toLower();
            return checkPort(port);
        }
        const Result<QString> path = m_invocation.has("demo")   ? prepareDemoRack()
                                     : m_invocation.has("rack") ? m_invocation.value("rack")
                                                                : defaultRackPath();
        if (!path)
            return path.error();
        if (QFileInfo(*path).fileName().isEmpty())
            return Error{Text::tr("--rack names a file, such as %1rack.json.").arg(*path)};
        m_path = RackPath::of(*path);
        m_call.target = m_path.named;
        return {};
    }

    /// This command would see the edit whole anyway, but other programs that read the files do not.
    void finishInterruptedEdit()
    {
        const QString journal = Journal::pathFor(m_path.file);
        if (m_path.file.isEmpty() || !QFileInfo::exists(journal))
            return;
        const Result<std::unique_ptr<RackLock>> lock = RackLock::forKey(m_path.file);
        const Result<bool> isFree = lock ? (*lock)->tryAcquire() : lock.error();
        const Result<QStringList> rescues =
            isFree && *isFree ? Journal::recover(journal) : QStringList();
        for (const QString &line : rescues ? *rescues : QStringList{rescues.error().text})
            warn(line);
    }

    Result<std::unique_ptr<RoomDocument>> openRack() const
    {
        if (m_path.file.isEmpty())
            return std::make_unique<RoomDocument>();
        if (needs() == Needs::Mending
            || (needs() == Needs::Records && QFileInfo::exists(m_path.file)))
            return RoomDocument::openAsItIs(m_path);
        Result<std::unique_ptr<RoomDocument>> document =
            RoomDocument::open(m_path, RoomDocument::IfMissing::UseLastGood);
        if (document)
            return document;
        const QString trouble =
            m_invocation.has("rack") || QFileInfo::exists(m_path.file)
                ? document.error().text
                : Text::tr("There is no rack at %1. Add devices in the window, or give "
                           "--rack FILE, --port PORT --model MODEL, or --demo.")
                      .arg(m_path.named);
        return Error{withVersionAdvice(trouble, m_path)};
    }

    Result<> readInput()
    {
        const QString path = m_invocation.arguments.value(0);
        const Command::Input input = m_invocation.command->input;
        if (input == Command::Input::None
            || (input == Command::Input::IfPresent && path != "-"
                && (isReservedName(path) || !QFileInfo::exists(path) || QFileInfo(path).isDir())))
            return {};
        // By its number, since Qt on Windows takes the end of `stdin` for an error.
        QFile standardInput;
        const Result<QByteArray> bytes = path == "-" && standardInput.open(0, QIODevice::ReadOnly)
                                             ? readStream(standardInput, Text::tr("standard input"))
                                             : readFileOrPipe(path);
        if (!bytes)
            return bytes.error();
        m_call.input = *bytes;
        return {};
    }

    void findHolder()
    {
        const QString key = m_invocation.has("port") ? m_call.target : m_path.file;
        Result<std::unique_ptr<RackLock>> lock =
            needs() == Needs::Holder && !m_invocation.has("wait") ? RackLock::acquire(key)
                                                                  : RackLock::forKey(key);
        if (!lock) {
            fail(DeviceFailure, lock.error().text);
            return;
        }
        m_lock = std::move(*lock);
        if (m_invocation.has("wait")) {
            awaitRack();
            return;
        }
        if (needs() == Needs::Holder) {
            hold();
            return;
        }
        m_client = std::make_unique<CommandClient>(*m_lock, m_call,
                                                   stays() ? CommandClient::Stay::UntilStopped
                                                           : CommandClient::Stay::ForOneCommand,
                                                   *m_console);
        connect(m_client.get(), &CommandClient::warned, this, &Launcher::warn);
        connect(m_client.get(), &CommandClient::acquired, this, qOverload<>(&Launcher::hold));
        connect(m_client.get(), &CommandClient::failed, this,
                [this](const QString &reason) { fail(DeviceFailure, reason); });
        m_client->isEndless = [this] {
            const RackPath path = m_path.file.isEmpty() ? RackPath::of(defaultRackPath()) : m_path;
            return recallsEndlessSequence(m_invocation, m_call.input, path.presetFolders());
        };
        m_client->start();
    }

    /// Waits until nobody else holds the rack, and its file can be read.
    void awaitRack()
    {
        const Result<bool> acquired = m_lock->tryAcquire();
        if (!acquired) {
            fail(DeviceFailure, acquired.error().text);
            return;
        }
        Result<std::unique_ptr<RoomDocument>> document = *acquired ? openRack() : Error{};
        if (document) {
            hold(std::move(*document));
            return;
        }
        // Release the lock between tries, so that other calls can report or repair the file.
        m_lock->release();
        const QString awaited =
            *acquired ? Text::tr("Waiting for a rack file that can be read. %1")
                            .arg(document.error().text)
                      : Text::tr("Waiting for %1 to let go of the rack.").arg(m_lock->holder());
        if ((*acquired || m_awaited.isEmpty()) && std::exchange(m_awaited, awaited) != awaited)
            warn(awaited);
        QTimer::singleShot(*acquired ? 1000ms : 100ms, this, &Launcher::awaitRack);
    }

    Result<> runBesideHolder()
    {
        Result<std::unique_ptr<RoomDocument>> document = openRack();
        if (!document)
            return document.error();
        m_rack = std::make_unique<Rack>(std::move(*document));
        m_dispatcher = std::make_unique<Dispatcher>(*m_rack);
        execute(m_call, *m_dispatcher, *m_console);
        return {};
    }

    void hold()
    {
        if (Result<std::unique_ptr<RoomDocument>> document = openRack())
            hold(std::move(*document));
        else
            fail(WrongCall, document.error().text);
    }

    void hold(std::unique_ptr<RoomDocument> document)
    {
        m_held = std::make_unique<HeldRack>(std::move(document), std::move(m_lock), execute);
        // A repeating sequence prints without end, so limit the output backlog.
        connect(&m_held->rack().sequencer(), &Sequencer::began, this,
                [this] { m_output.limitBacklog(1024 * 1024); });
        if (!stays())
            m_held->start(HeldRack::Duty::TakeCalls);
        execute(m_call, m_held->dispatcher(), *m_console);
        if (stays() && !m_console->hasExited())
            m_held->start(needs() == Needs::Holder ? HeldRack::Duty::Serve : HeldRack::Duty::Watch);
    }

    /// If this process holds the rack, it stays until the work that others have started is done,
    /// such as a power-down sequence that replaced its own power-up.
    void exitWhenFree(int status)
    {
        const auto exit = [this, status] {
            // Keep the schedule from starting anything in the event loop's last iteration.
            if (m_held)
                m_held->rack().setClosing(true);
            QCoreApplication::exit(status);
        };
        if (m_held && !stays())
            m_held->leaveWhenFree(exit);
        else
            exit();
    }

    /// Drops what this command has not sent yet. Other callers' commands get 3 s to finish.
    void interrupt()
    {
        if (!m_held || !(m_held->rack().isLive() || m_held->isServingCall() || writer().isBusy())) {
            QCoreApplication::exit();
            return;
        }
        m_held->rack().setClosing(true);
        emit m_console->interrupted();
        QTimer::singleShot(3s, this, [] { QCoreApplication::exit(); });
    }

    RoomWriter &writer() const { return m_held->rack().document().writer(); }

    /// Exits once the commands and edits under way have finished, or after 3 s.
    void stop()
    {
        const auto exitIfIdle = [this] {
            if (!m_held || !(m_held->rack().isBusy() || writer().isBusy()))
                m_console->exit(Success);
        };
        if (m_held) {
            m_held->rack().setClosing(true);
            // The console is the context, since the rack also emits idle() while it is destroyed.
            connect(&m_held->rack(), &Rack::idle, m_console.get(), exitIfIdle);
            connect(&writer(), &RoomWriter::idle, m_console.get(), exitIfIdle);
            QTimer::singleShot(3s, this, [this] { m_console->exit(Success); });
        }
        exitIfIdle();
    }

    void warn(const QString &line) { m_console->print(Console::Stream::Err, errorLine(line)); }

    void fail(ExitStatus status, const QString &reason)
    {
        warn(reason);
        m_console->exit(status);
    }

    AsyncOutput &m_output;
    Call m_call;
    Invocation m_invocation;
    RackPath m_path;
    /// The last waiting message that `serve --wait` printed.
    QString m_awaited;
    // Order matters: the queue ticket and the lock must outlive the ports, and the rack must
    // outlive the commands, which the console owns.
    std::unique_ptr<CommandClient> m_client;
    std::unique_ptr<RackLock> m_lock;
    std::unique_ptr<Rack> m_rack;
    std::unique_ptr<Dispatcher> m_dispatcher;
    std::unique_ptr<HeldRack> m_held;
    std::unique_ptr<Console> m_console = std::make_unique<Console>();
};

int runCommand(int argc, char **argv)
{
    // Hide the arguments from Qt, which would consume those that it recognises.
    int nameOnly = 1;
    const QCoreApplication application(nameOnly, argv);
    AsyncOutput output;
    auto launcher = std::make_unique<Launcher>(output);
    launcher->launch(commandLineOf(argc, argv).mid(1));
    const int status = QCoreApplication::exec();
    const bool wasStopped = launcher->stays();
    // Release the rack first, since draining the output can block indefinitely.
    launcher.reset();
    output.drain(200ms);
    allowTermination();
    if (!wasStopped)
        output.drain();
    return status == Success && output.isBroken() ? DeviceFailure : status;
}

} // namespace
} // namespace rackpanel::cli

// clang-tidy sees std::get() in Result, which is only reached after a check.
// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int argc, char *argv[])
{
    rackpanel::prepareProcess();
    rackpanel::exitProcess(rackpanel::cli::runCommand(argc, argv));
}
