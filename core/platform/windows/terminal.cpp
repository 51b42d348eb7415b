#include "core/platform/terminal.h"
#include "core/platform/windows/win32.h"

#include <QWinEventNotifier>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <io.h>
#include <mutex>
#include <shellapi.h>
#include <thread>

namespace rackpanel {

namespace {

HANDLE handleOf(StandardStream stream)
{
    HANDLE handle =
        GetStdHandle(stream == StandardStream::Out ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
    return handle == INVALID_HANDLE_VALUE ? nullptr : handle;
}

bool isConsole(HANDLE handle)
{
    DWORD mode = 0;
    return GetConsoleMode(handle, &mode);
}

/// Returns the cause of a failure.
template <typename Unit, typename Write>
std::optional<DWORD> writeAll(HANDLE handle, const Unit *units, qsizetype count, Write write)
{
    for (DWORD written = 0; count > 0; units += written, count -= written) {
        if (!write(handle, units, static_cast<DWORD>(count), &written, nullptr))
            return GetLastError();
    }
    return std::nullopt;
}

} // namespace

void prepareProcess()
{
    SetErrorMode(SEM_FAILCRITICALERRORS);
    // In text mode, a UTF-16 file would be cut short and its line ends damaged.
    if (_fileno(stdin) >= 0)
        _setmode(_fileno(stdin), _O_BINARY);
    if (DWORD mode = 0; GetConsoleMode(handleOf(StandardStream::Out), &mode))
        SetConsoleMode(handleOf(StandardStream::Out), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

void exitProcess(int status)
{
    // The usual way kills the other threads first, and then cleans up libraries whose locks those
    // threads may still hold. That can hang for good.
    std::fflush(stdout);
    TerminateProcess(GetCurrentProcess(), static_cast<UINT>(status));
    std::_Exit(status);
}

QStringList commandLineOf(int, char **)
{
    // main() gets only the letters of the system's code page.
    int count = 0;
    wchar_t **words = CommandLineToArgvW(GetCommandLineW(), &count);
    QStringList line;
    for (int index = 0; index < count; ++index)
        line << QString::fromWCharArray(words[index]);
    LocalFree(words);
    return line;
}

void reportFailedStart(const QString &text)
{
    if (handleOf(StandardStream::Err))
        writeStandard(StandardStream::Err, ("rackpanel: " + text + '\n').toUtf8());
    else
        MessageBoxW(nullptr, text.toStdWString().c_str(), L"Rackpanel", MB_ICONERROR);
}

bool outputIsTerminal()
{
    return isConsole(handleOf(StandardStream::Out));
}

std::optional<WriteFailure> writeStandard(StandardStream stream, QByteArrayView bytes)
{
    HANDLE handle = handleOf(stream);
    // A program without a console has no output, and that is no failure.
    if (!handle)
        return std::nullopt;
    // A console would read bytes in its own code page. Pipes and files get UTF-8.
    const QString text = isConsole(handle) ? QString::fromUtf8(bytes) : QString();
    const std::optional<DWORD> cause =
        text.isEmpty() ? writeAll(handle, bytes.data(), bytes.size(), WriteFile)
                       : writeAll(handle, text.utf16(), text.size(), WriteConsoleW);
    if (!cause)
        return std::nullopt;
    return WriteFailure{win32::errorText(*cause),
                        *cause == ERROR_NO_DATA || *cause == ERROR_BROKEN_PIPE};
}

void onInputLine(QObject *context, const std::function<void(const QString &)> &handler,
                 const std::function<void()> &ended)
{
    // An event loop cannot wait for a pipe here, so a thread does. It may outlive `context`.
    struct Input
    {
        std::mutex mutex;
        QByteArray pending;
        bool hasEnded = false;
        win32::Handle arrived = win32::createEvent();
    };
    const auto input = std::make_shared<Input>();
    std::thread([input] {
        std::array<char, 4096> chunk{};
        for (DWORD count = 1; count > 0;) {
            if (!ReadFile(GetStdHandle(STD_INPUT_HANDLE), chunk.data(), chunk.size(), &count,
                          nullptr))
                count = 0;
            const std::scoped_lock lock(input->mutex);
            input->pending += count > 0 ? QByteArray(chunk.data(), count) : "\n";
            input->hasEnded = count == 0;
            SetEvent(input->arrived.get());
        }
    }).detach();
    // The notifier owns this connection, so that it stops waiting before the event is closed.
    auto *notifier = new QWinEventNotifier(input->arrived.get(), context);
    QObject::connect(notifier, &QWinEventNotifier::activated, notifier, [input, handler, ended] {
        std::unique_lock lock(input->mutex);
        QByteArrayList lines = input->pending.split('\n');
        input->pending = lines.takeLast().left(4096);
        const bool hasEnded = std::exchange(input->hasEnded, false);
        lock.unlock();
        for (const QByteArray &line : std::as_const(lines))
            handler(QString::fromUtf8(line));
        if (hasEnded)
            ended();
    });
}

} // namespace rackpanel
