#include "core/platform/terminal.h"

#include <QCoreApplication>
#include <QSocketNotifier>

#include <array>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <fcntl.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

namespace rackpanel {
namespace {

constexpr std::array terminationSignals{SIGINT, SIGTERM, SIGHUP};

int deferredSignal = 0;

/// Replaces any earlier handler. A signal in `mayStayIgnored` that is ignored now stays ignored.
void catchTermination(QObject *context, const QList<int> &mayStayIgnored,
                      const std::function<void(int)> &handler)
{
    // A signal handler may do next to nothing, so it only wakes the event loop through a pipe.
    static std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0)
        return;
    auto *notifier = new QSocketNotifier(ends[0], QSocketNotifier::Read, context);
    QObject::connect(notifier, &QSocketNotifier::activated, context, [handler] {
        if (char number = 0; ::read(ends[0], &number, 1) == 1)
            handler(number);
    });
    for (const int number : terminationSignals) {
        const auto before = std::signal(number, [](int caught) {
            const auto byte = static_cast<char>(caught);
            [[maybe_unused]] const ssize_t written = ::write(ends[1], &byte, 1);
        });
        if (before == SIG_IGN && mayStayIgnored.contains(number))
            std::signal(number, SIG_IGN);
    }
}

} // namespace

void prepareProcess()
{
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    std::setlocale(LC_CTYPE, "");
    if (qstrcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        qputenv("LC_ALL", "C.UTF-8");
}

void exitProcess(int status)
{
    std::exit(status);
}

QStringList commandLineOf(int argc, char **argv)
{
    return {argv, argv + argc};
}

void reportFailedStart(const QString &text)
{
    writeStandard(StandardStream::Err, ("rackpanel: " + text + '\n').toUtf8());
}

bool outputIsTerminal()
{
    return isatty(STDOUT_FILENO) != 0;
}

std::optional<WriteFailure> writeStandard(StandardStream stream, QByteArrayView bytes)
{
    pollfd file{stream == StandardStream::Out ? STDOUT_FILENO : STDERR_FILENO, POLLOUT, 0};
    while (!bytes.isEmpty()) {
        const ssize_t count = ::write(file.fd, bytes.data(), bytes.size());
        if (count >= 0)
            bytes = bytes.sliced(count);
        else if (errno == EAGAIN)
            ::poll(&file, 1, -1);
        else if (const int cause = errno; cause != EINTR)
            return WriteFailure{qt_error_string(cause), cause == EPIPE};
    }
    return std::nullopt;
}

void onTermination(QObject *context, const std::function<void()> &handler)
{
    // Under nohup, SIGHUP must stay ignored.
    catchTermination(context, {SIGHUP}, [handler](int) { handler(); });
}

void deferTermination(QObject *context, const std::function<void()> &setClosing)
{
    catchTermination(context, {terminationSignals.begin(), terminationSignals.end()},
                     [setClosing](int number) {
                         deferredSignal = number;
                         setClosing ? setClosing() : QCoreApplication::exit();
                     });
}

void allowTermination()
{
    for (const int number : terminationSignals) {
        if (std::signal(number, SIG_DFL) == SIG_IGN)
            std::signal(number, SIG_IGN);
    }
    if (deferredSignal != 0)
        std::raise(deferredSignal);
}

void onInputLine(QObject *context, const std::function<void(const QString &)> &handler,
                 const std::function<void()> &ended)
{
    // In a background job, reading must fail instead of stopping the process.
    std::signal(SIGTTIN, SIG_IGN);
    auto *notifier = new QSocketNotifier(STDIN_FILENO, QSocketNotifier::Read, context);
    QObject::connect(notifier, &QSocketNotifier::activated, context,
                     [notifier, handler, ended, pending = QByteArray()]() mutable {
                         std::array<char, 4096> chunk{};
                         const ssize_t count = ::read(STDIN_FILENO, chunk.data(), chunk.size());
                         notifier->setEnabled(count > 0);
                         pending += count > 0 ? QByteArray(chunk.data(), count) : "\n";
                         QByteArrayList lines = pending.split('\n');
                         pending = lines.takeLast().left(chunk.size());
                         for (const QByteArray &line : std::as_const(lines))
                             handler(QString::fromUtf8(line));
                         if (count <= 0)
                             ended();
                     });
}

} // namespace rackpanel
