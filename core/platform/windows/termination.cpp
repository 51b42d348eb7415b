#include "core/platform/windows/termination.h"

#include "core/platform/terminal.h"
#include "core/platform/windows/win32.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QPointer>
#include <QWinEventNotifier>

#include <atomic>
#include <future>
#include <thread>

namespace rackpanel {

namespace {

constexpr const wchar_t *windowClass = L"RackpanelTermination";

/// Written by the threads that hear of the end, and read by the event loop. It has no destructor,
/// since those threads outlive main().
struct Termination
{
    HANDLE asked = win32::createEvent().release();
    std::atomic<bool> isCaught = false;
    std::atomic<bool> wasDeferred = false;
};

Termination &termination()
{
    static Termination only;
    return only;
}

/// Ends the process as an uncaught Ctrl+C does.
void endAtOnce()
{
    TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

/// `isFinal`: Windows ends the process as soon as this returns, or else after five seconds.
void hearTermination(bool isFinal)
{
    if (!termination().isCaught)
        endAtOnce();
    SetEvent(termination().asked);
    if (isFinal)
        Sleep(INFINITE);
}

BOOL WINAPI onConsoleEvent(DWORD event)
{
    hearTermination(event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT);
    return TRUE;
}

LRESULT CALLBACK onWindowMessage(HWND window, UINT message, WPARAM first, LPARAM second)
{
    if (message != WM_CLOSE && !(message == WM_ENDSESSION && first))
        return DefWindowProcW(window, message, first, second);
    hearTermination(message == WM_ENDSESSION);
    return 0;
}

std::wstring titleFor(QStringList commandLine)
{
    commandLine.first() = QFileInfo(commandLine.first()).baseName();
    return commandLine.join('|').toStdWString();
}

/// A program that has loaded user32.dll, as Qt does, hears of logging off only through a window.
/// This one is never shown, and has its own thread, which may block.
void openHiddenWindow()
{
    std::promise<void> opening;
    const std::future<void> opened = opening.get_future();
    std::thread([opening = std::move(opening),
                 title = titleFor(commandLineOf(0, nullptr))]() mutable {
        const WNDCLASSW kind{.lpfnWndProc = onWindowMessage,
                             .hInstance = GetModuleHandleW(nullptr),
                             .lpszClassName = windowClass};
        RegisterClassW(&kind);
        CreateWindowExW(0, windowClass, title.c_str(), 0, 0, 0, 0, 0, nullptr, nullptr,
                        kind.hInstance, nullptr);
        opening.set_value();
        for (MSG message{}; GetMessageW(&message, nullptr, 0, 0) > 0;)
            DispatchMessageW(&message);
    }).detach();
    opened.wait();
}

} // namespace

void onTermination(QObject *context, const std::function<void()> &handler)
{
    static QPointer<QWinEventNotifier> notifier;
    delete notifier;
    notifier = new QWinEventNotifier(termination().asked, context);
    QObject::connect(notifier, &QWinEventNotifier::activated, context, handler);
    termination().isCaught = true;
    static std::once_flag once;
    std::call_once(once, [] {
        SetConsoleCtrlHandler(onConsoleEvent, TRUE);
        openHiddenWindow();
    });
}

void deferTermination(QObject *context, const std::function<void()> &setClosing)
{
    onTermination(context, [setClosing] {
        termination().wasDeferred = true;
        setClosing ? setClosing() : QCoreApplication::exit();
    });
}

void allowTermination()
{
    termination().isCaught = false;
    if (termination().wasDeferred)
        endAtOnce();
}

void win32::askToTerminate(const QStringList &commandLine)
{
    const std::wstring title = titleFor(commandLine);
    for (HWND window = nullptr;
         (window = FindWindowExW(nullptr, window, windowClass, title.c_str())) != nullptr;)
        PostMessageW(window, WM_CLOSE, 0, 0);
}

} // namespace rackpanel
