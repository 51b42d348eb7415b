#include "core/config/rack_path.h"
#include "core/link/ports.h"
#include "core/platform/user_service.h"
#include "core/platform/windows/win32.h"
#include "core/seat/rack_lock.h"
#include "core/storage/storage.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <future>

namespace rackpanel::test {

class WindowsTest : public QObject
{
    Q_OBJECT

    /// The window through which a process hears that the user logs off.
    static HWND hiddenWindowOf(const Program &program)
    {
        HWND window = nullptr;
        for (DWORD process = 0; process != program.processId();
             GetWindowThreadProcessId(window, &process)) {
            window = FindWindowExW(nullptr, window, L"RackpanelTermination", nullptr);
            if (!window)
                break;
        }
        return window;
    }

private slots:
    void aPortHasOneName()
    {
        for (const char *name : {"com12", "COM12:", R"(\\.\COM12)", "COM 12"})
            QCOMPARE(resolvePort(name), "COM12");
        QVERIFY(samePort("com3", "COM3") && !samePort("COM3", "COM30"));
    }

    void theAdviceForAPortIsWindowsOwn()
    {
        const auto status = [](const QString &port) {
            return rackctl("--model VS-808 status --port " + port).text();
        };
        VERIFY_HAS(status("COM250"), "Device Manager");
        VERIFY_HAS(status("/dev/serial/by-id/usb-FTDI-if00-port0"), "port anew");
        VERIFY_HAS(status("ttyUSB0"), "port anew");
        VERIFY_HAS(explainOpenFailure("COM3", true, {}), "in use by another program");
        VERIFY_FAILS(rackctl("simulate VS-808 --link a"), 1, "Use --listen PORT");
    }

    void aRackHasOneHolderHoweverItsPathIsSpelt()
    {
        const Venue venue(true);
        const QString shouted = QDir::toNativeSeparators(venue.files.path("rack.json")).toUpper();
        VERIFY_FAILS(Program({"serve", "--rack", shouted}, {}).finish(), 1, "is held by rackctl");
    }

    void aDriveThatIsNotThereIsNamed()
    {
        VERIFY_FAILS(rackctl("--rack Q:/venue/rack.json status"), 2, "Q:/venue/rack.json");
        QVERIFY(!makeFolder("Q:/venue/presets"));
        Program waiting({"serve", "--wait", "--rack", "Q:/venue/rack.json"}, {});
        QVERIFY(waiting.warns("Waiting for a rack file"));
    }

    void aSaveIsWholeOrRefusedWhileTheFileIsOpen()
    {
        const Scratch files;
        const QString path = files.write("rack.json", "old");
        win32::Handle reader = win32::openFile(path, GENERIC_READ, FILE_SHARE_READ);
        VERIFY_HAS(writeFile(path, "new").error().text, "another program has it open");
        QCOMPARE(files.read("rack.json"), "old");
        QCOMPARE(files.list(), {"rack.json"});

        auto saving = std::async(std::launch::async, [&path] { return writeFile(path, "new"); });
        QVERIFY(waitUntil([&files] { return files.list().size() > 1; }));
        reader.reset();
        VERIFY_OK(saving.get());
        QCOMPARE(files.read("rack.json"), "new");
    }

    void loggingOffEndsASequenceAndLeavesAnAlert()
    {
        Venue venue;
        venue.files.write("presets/down.json",
                          sequenceText("Down", {"power 1 on", "1h", "power 1 off"}));
        venue.hold();
        QCOMPARE(venue.run("recall Down --no-wait").status, 0);
        QVERIFY(waitUntil([&venue] { return venue.relaysOn() == "1"; }));
        QVERIFY(SendNotifyMessageW(hiddenWindowOf(*venue.holder), WM_ENDSESSION, TRUE,
                                   static_cast<LPARAM>(ENDSESSION_LOGOFF)));
        QCOMPARE(venue.holder->finish().status, 0);
        QCOMPARE(venue.commands(), 1);
        VERIFY_HAS(venue.run("alerts").text(), "Down");
    }

    void theBackgroundServiceHoldsTheRackUntilItIsTurnedOff()
    {
        const Venue venue;
        const RackPath path = RackPath::of(venue.files.path("rack.json"));
        const auto lock = RackLock::forKey(path.file);
        const auto check = [](const Result<> &result) { VERIFY_OK(result); };
        UserService service({path.named, path.file});
        const auto tidy = qScopeGuard([&] { service.tearDown(check); });
        QVERIFY(!service.isSetUp());
        service.setUp(check);
        QVERIFY(service.isSetUp());
        QVERIFY(waitUntil([&lock] { return (*lock)->hasSocket(); }));
        QCOMPARE((*lock)->holderProgram(), "rackctlw");
        QCOMPARE(venue.run("relay on 2").status, 0);

        service.tearDown(check);
        QVERIFY(!service.isSetUp());
        QVERIFY(waitUntil([&lock] { return !(*lock)->hasSocket(); }));
        QCOMPARE(venue.commands(), 1);
    }
};

RACKPANEL_SUITE(WindowsTest)

} // namespace rackpanel::test

#include "system_windows_test.moc"
