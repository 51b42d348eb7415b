#include "app/cli/terminal.h"

#include <QSocketNotifier>

#include <fcntl.h>
#include <langinfo.h>
#include <unistd.h>

#include <array>
#include <clocale>
#include <csignal>

namespace rackpanel::cli {

void prepareProcess()
{
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    std::setlocale(LC_CTYPE, "");
    if (qstrcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        qputenv("LC_ALL", "C.UTF-8");
}

bool outputIsTerminal()
{
    return isatty(STDOUT_FILENO) != 0;
}

void onTermination(QObject *context, const std::function<void()> &handler)
{
    // A signal handler may do next to nothing, so it only wakes the event loop through a pipe.
    static std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0)
        return;
    auto *notifier = new QSocketNotifier(ends[0], QSocketNotifier::Read, context);
    QObject::connect(notifier, &QSocketNotifier::activated, context, [handler] {
        if (char byte = 0; ::read(ends[0], &byte, 1) == 1)
            handler();
    });
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        const auto before = std::signal(
            number, [](int) { [[maybe_unused]] const ssize_t written = ::write(ends[1], "!", 1); });
        // nohup asks for this.
        if (number == SIGHUP && before == SIG_IGN)
            std::signal(number, SIG_IGN);
    }
}

void onInputLine(QObject *context, const std::function<void(const QString &)> &handler)
{
    // In a shell's background, reading must fail instead of stopping the process.
    std::signal(SIGTTIN, SIG_IGN);
    auto *notifier = new QSocketNotifier(STDIN_FILENO, QSocketNotifier::Read, context);
    QObject::connect(notifier, &QSocketNotifier::activated, context,
                     [notifier, handler, pending = QByteArray()]() mutable {
                         std::array<char, 4096> chunk{};
                         const ssize_t count = ::read(STDIN_FILENO, chunk.data(), chunk.size());
                         notifier->setEnabled(count > 0);
                         pending += count > 0 ? QByteArray(chunk.data(), count) : "\n";
                         QByteArrayList lines = pending.split('\n');
                         pending = lines.takeLast().left(chunk.size());
                         for (const QByteArray &line : std::as_const(lines))
                             handler(QString::fromUtf8(line));
                     });
}

} // namespace rackpanel::cli
