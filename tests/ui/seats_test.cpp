#include "core/base/text.h"
#include "core/seat/rack_lock.h"
#include "core/storage/storage.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QLocalServer>
#include <QLocalSocket>
#include <QPlainTextEdit>
#include <QTcpSocket>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// Windows beside a holder, and what becomes of them when it freezes or ends.
class SeatsTest : public QObject
{
    Q_OBJECT

    /// Another window on the venue's rack. It is in front until it goes.
    struct Second : OpenWindow
    {
        explicit Second(const Venue &first)
        {
            window->session().open(first.files.path("rack.json"));
            panel("power");
        }
    };

    /// Puts a stand-in for systemctl first in the path. It notes its arguments in "calls".
    static void fakeSystemctl(const Scratch &tools, const QByteArray &then)
    {
        const QString path =
            tools.write("systemctl", "#!/bin/sh\necho \"$*\" >>\"${0%/*}/calls\"\n" + then + '\n');
        QFile::setPermissions(path, QFile::ReadOwner | QFile::ExeOwner);
        qputenv("PATH", tools.path().toLocal8Bit() + ':' + qgetenv("PATH"));
    }

private slots:
    void initTestCase() { OpenWindow::setHeld(true); }

    void eachWindowShowsTheOthersChangesAndKeepsItsOwnStage()
    {
        Venue first;
        QCOMPARE(shown(first.window.get(), "holder"), "Held by rackctl");
        click("Take Mode");
        first.clickCell("hall", 7, 7);

        const Second second(first);
        second.clickCell("hall", 3, 1);
        QTRY_COMPARE(first.cellState("hall", 3, 1), "routed");
        QCOMPARE(second.cellState("hall", 7, 7), "routed");
        QCOMPARE(first.cellState("hall", 7, 7), "routed, staged");
        VERIFY_OK(second.editDevice(
            "hall", [](DeviceConfig &hall) { hall.setLabel(LabelKind::Output, 2, "Foyer"); }));
        QTRY_COMPARE(first.seat().config().device("hall")->label(LabelKind::Output, 2), "Foyer");

        // The history is the rack's.
        QVERIFY(button(first.window.get(), "Undo")->isEnabled());
        QCOMPARE(rackctl("undo --rack rack.json", first.files.path()).status, 0);
        QTRY_COMPARE(first.cellState("hall", 1, 1), "routed");
        click("Redo");
        QTRY_COMPARE(first.cellState("hall", 3, 1), "routed");
    }

    void editsMadeAtTheSameMomentAreBothKept()
    {
        const Venue first;
        const Second second(first);
        // With no turn of the loop between them, both are planned for the same room.
        first.seat().editor().edit(
            {ofRack(deviceEdit(
                "hall", [](DeviceConfig &hall) { hall.setLabel(LabelKind::Input, 1, "One"); }))},
            [](const Result<Saved> &saved) { VERIFY_OK(saved); });
        VERIFY_OK(second.editDevice(
            "hall", [](DeviceConfig &hall) { hall.setLabel(LabelKind::Input, 2, "Two"); }));
        first.settle();
        VERIFY_HAS(first.files.read("rack.json"), R"("One")");
        VERIFY_HAS(first.files.read("rack.json"), R"("Two")");
    }

    void aClickNeverLandsOnOtherHardware()
    {
        Cable other("VS-808");
        Venue app;
        VERIFY_OK(
            writeFile(app.files.path("rack.json"),
                      app.files.read("rack.json")
                          .replace(app.hall.port().toUtf8() + '"', other.port().toUtf8() + '"')));
        // The holder takes the edit in, and this process does not hear of it yet.
        QCOMPARE(QProcess::execute(PROGRAMS_DIR "/rackctl",
                                   {"--rack", app.files.path("rack.json"), "lock", "Amplifier"}),
                 0);
        QString cause;
        app.seat().submit({.changes = {{"hall", 1, Route{3}}}}, app.window.get(),
                          [&cause](const Report &report) { cause = report.items[0].outcome.text; });
        AWAIT_HAS(cause, "were being edited");
        app.settle();
        QCOMPARE(other.switchings() + app.hall.switchings(), 0);
    }

    void aWindowThatComesFreezesAndDiesDisturbsNothing()
    {
        const Venue app(R"("videohub": {"listen": "127.0.0.1:0"})");
        QTcpSocket client;
        client.connectToHost(
            QHostAddress::LocalHost,
            static_cast<quint16>(*app.seat().service(ServiceState::Kind::Videohub).port));
        QTRY_VERIFY(client.bytesAvailable() > 0);
        QVERIFY(app.holder->prints("A window has attached"));
        const QString log = app.holder->out();

        Program window({app.files.path("rack.json")}, {}, PROGRAMS_DIR "/rackpanel");
        QVERIFY(waitUntil(
            [&] { return app.holder->out().mid(log.size()).contains("A window has attached"); }));
        window.signal(Signal::Freeze);
        app.clickCell("hall", 3, 1);
        QTRY_COMPARE(app.cellState("hall", 3, 1), "routed");
        window.stop(Signal::Kill);
        app.clickCell("hall", 4, 1);
        QTRY_COMPARE(app.cellState("hall", 4, 1), "routed");
        QCOMPARE(client.state(), QAbstractSocket::ConnectedState);
        QVERIFY(!app.holder->out().mid(log.size()).contains("line"));
        QCOMPARE(app.hall.heard(), "00 81 83 00 81 84");
    }

    void aFrozenHolderLeavesTheStateUnknownAndClicksRefused()
    {
        Venue app;
        app.holder->signal(Signal::Freeze);
        app.seat().submit({.changes = {{"power", 2, SwitchRelay{true}}}});
        QTRY_COMPARE_WITH_TIMEOUT(shown(app.panel("hall"), "state"), "Unknown", 30'000);
        QCOMPARE(app.cellState("hall", 1, 1), "unknown, last seen routed");
        QCOMPARE(app.relay(1).stateText(), "unknown");
        AWAIT_HAS(app.notice(), "does not answer");
        app.clickCell("hall", 3, 1);
        QVERIFY(!find(&app.relay(1), "on")->isEnabled());
        click("Take Mode");
        app.clickCell("hall", 4, 2);
        click("Take 1");

        app.holder->signal(Signal::Thaw);
        QTRY_COMPARE(app.cellState("hall", 1, 1), "routed");
        app.settle();
        QCOMPARE(app.cellState("hall", 4, 2), "not routed, staged");
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

    void oneWindowTakesOverAndTheOtherAttaches_data()
    {
        QTest::addColumn<Signal>("signal");
        QTest::newRow("stopped") << Signal::Terminate;
        QTest::newRow("killed") << Signal::Kill;
    }

    void oneWindowTakesOverAndTheOtherAttaches()
    {
        QFETCH(const Signal, signal);
        Venue first;
        const Second second(first);
        const QWidget *panel = second.panel("hall");
        first.power.card().setPlugged(false);
        second.clickRelay(2, "timer");
        first.holder->stop(signal);
        first.power.card().setPlugged(true);
        QTRY_VERIFY(first.seat().isConnected() && second.seat().isConnected()
                    && first.seat().isHolder() != second.seat().isHolder());
        QTRY_COMPARE(first.relay(2).stateText(), "off");
        QTRY_COMPARE(second.cellState("hall", 1, 1), "routed");
        QCOMPARE(first.hall.switchings() + first.power.switchings(), 0);
        QCOMPARE(second.panel("hall"), panel);

        second.seat().submit({.changes = {{"hall", 1, Route{3}}}});
        QTRY_COMPARE(first.cellState("hall", 3, 1), "routed");
    }

    void aClickThatIsLostWithItsHolderKeepsItsReason()
    {
        const Venue app;
        app.holder->signal(Signal::Freeze);
        app.clickRelay(1, "on");
        app.holder->stop(Signal::Kill);
        QTRY_VERIFY(app.seat().isHolder());
        app.settle();
        AWAIT_HAS(app.notice(), "went away before it confirmed");
    }

    void aWaitingServiceTakesOverFromTheWindow()
    {
        Venue app;
        app.holder->stop(Signal::Terminate);
        QTRY_VERIFY(app.seat().isHolder());
        Program service({"serve", "--wait", "--rack", app.files.path("rack.json")}, {});
        QVERIFY(service.warns("Waiting for"));
        app.window.reset();
        QVERIFY(service.prints("Hall is online"));
        QCOMPARE(service.stop(Signal::Terminate).status, 0);
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

    void aHolderOfAnotherVersionIsNamed_data()
    {
        QTest::addColumn<QByteArray>("greeting");
        QTest::newRow("other messages") << QByteArray(R"({"seats":"0123","taken":false})");
        QTest::newRow("another greeting") << QByteArray(R"({"rackpanel":1})");
    }

    void aHolderOfAnotherVersionIsNamed()
    {
        QFETCH(const QByteArray, greeting);
        Venue app;
        app.holder->stop(Signal::Terminate);
        const auto lock = RackLock::acquire(app.files.path("rack.json"));
        QLocalServer other;
        QVERIFY(other.listen((*lock)->socketName()));
        QByteArray heard;
        connect(&other, &QLocalServer::newConnection, [&] {
            QLocalSocket *socket = other.nextPendingConnection();
            connect(socket, &QIODevice::readyRead,
                    [&heard, socket] { heard += socket->readAll(); });
            socket->write(greeting + '\n');
        });
        AWAIT_HAS(app.notice(), "another version of Rackpanel. Restart that program");
        QCOMPARE(shown(app.panel("hall"), "state"), "Unknown");
        QCOMPARE(heard, "");
    }

    void theBackgroundServiceIsSetUpAndRemoved()
    {
        SKIP_ON_WINDOWS("systemd");
        const Scratch tools;
        fakeSystemctl(tools, "exit 0");
        OpenWindow app;
        const QString path = app.files.write("50% \"$off\".json", rackText(""));
        app.window->session().open(path);
        pick({"Rack", "Keep Running in the Background"});
        AWAIT_HAS(app.notice(), "takes over when this window closes");
        const QDir units(QDir::home().filePath("systemd/user"));
        const QString unit = units.entryList(QDir::Files).value(0);
        VERIFY_HAS(*readFile(units.filePath(unit)), " serve --wait --rack \"" + app.files.path()
                                                        + "/50%% " + '\\' + "\"$$off" + '\\'
                                                        + "\".json\"");
        VERIFY_HAS(*readFile(units.filePath(unit)),
                   "Environment=\"XDG_DATA_HOME=" + qEnvironmentVariable("XDG_DATA_HOME") + '"');

        pick({"Rack", "Keep Running in the Background"});
        AWAIT_HAS(app.notice(), "service is off");
        QCOMPARE(tools.read("calls"), "--user daemon-reload\n--user enable --now " + unit
                                          + "\n--user disable --now " + unit + '\n');
        QVERIFY(units.isEmpty(QDir::Files));
    }

    void aServiceThatEndsWithTheLoginSaysSo_data()
    {
        QTest::addColumn<QByteArray>("linger");
        QTest::newRow("ends") << QByteArray("no");
        QTest::newRow("lingers") << QByteArray("yes");
    }

    void aServiceThatEndsWithTheLoginSaysSo()
    {
        SKIP_ON_WINDOWS("systemd");
        QFETCH(const QByteArray, linger);
        const Scratch tools;
        fakeSystemctl(tools, "exit 0");
        QFile::setPermissions(tools.write("loginctl", "#!/bin/sh\necho Linger=" + linger + '\n'),
                              QFile::ReadOwner | QFile::ExeOwner);
        OpenWindow app;
        app.window->session().open(app.files.write("hall.json", rackText("")));
        pick({"Rack", "Keep Running in the Background"});
        AWAIT_HAS(app.notice(), "service is on");
        QCOMPARE(app.notice().contains("It ends when you log out"), linger == "no");
        pick({"Rack", "Keep Running in the Background"});
        AWAIT_HAS(app.notice(), "service is off");
    }

    void turningTheServiceOffAsksWhileASequenceRuns()
    {
        SKIP_ON_WINDOWS("systemd");
        const Scratch tools;
        fakeSystemctl(tools, "exit 0");
        const Venue app;
        pick({"Rack", "Keep Running in the Background"});
        AWAIT_HAS(app.notice(), "service is on");
        app.files.write("presets/down.json", sequenceText("Down", {"1h", "power 1 off"}));
        clickRow(app.presets(), "Down", Mouse::DoubleClick);
        QTRY_COMPARE(app.seat().sequences().size(), 1);
        pick({"Rack", "Keep Running in the Background"});
        VERIFY_HAS(shown(dialog("A Sequence Is Running"), {}), "Down");
        QVERIFY(!tools.read("calls").contains("disable"));
        click("Turn Off Anyway");
        AWAIT_HAS(tools.read("calls"), "disable");
        AWAIT_HAS(app.notice(), "service is off");
    }

    void withoutSystemdItSaysWhatToRun()
    {
        SKIP_ON_WINDOWS("systemd");
        const Scratch tools;
        fakeSystemctl(tools, "echo 'Failed to connect to bus' >&2; exit 1");
        OpenWindow app;
        app.window->session().open(app.files.write("it's.json", rackText("")));
        pick({"Rack", "Keep Running in the Background"});
        VERIFY_HAS(find<QPlainTextEdit>(dialog("Keep Running"))->toPlainText(),
                   "serve --wait --rack '" + app.files.path() + "/it'" + '\\' + "''s.json'");
    }
};

RACKPANEL_SUITE(SeatsTest)
#include "seats_test.moc"
