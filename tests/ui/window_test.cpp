#include "core/storage/storage.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractButton>
#include <QAccessible>
#include <QProcess>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class WindowTest : public QObject
{
    Q_OBJECT

    static QByteArray runProgram(const QString &name, const QStringList &arguments)
    {
        QProcess process;
        process.setProcessChannelMode(QProcess::MergedChannels);
        process.start(PROGRAMS_DIR "/" + name, arguments, QIODevice::ReadOnly | QIODevice::Text);
        await([&process] { return process.state() == QProcess::NotRunning; }, name);
        return process.readAll() + "exit " + QByteArray::number(process.exitCode());
    }

private slots:
    void demoIsMarkedAndHasFrontPanels()
    {
        OpenWindow app;
        app.window->session().open(defaultRackPath());
        click("Try the Demo Rack");
        QTRY_COMPARE(shown(front(), "summary"), "5 of 5 online");
        QCOMPARE(shown(front(), "simulated"), "SIMULATED DEVICES");

        click(find(app.panel("hall"), "frontPanel"));
        QWidget *unit = find(front(), "front:hall");
        click(find(unit, "output2"));
        click(find(unit, "input6"));
        QTRY_COMPARE(app.cellState("hall", 6, 2), "routed");
        click(find(unit, "cable"));
        QTRY_COMPARE_WITH_TIMEOUT(shown(app.window.get(), "summary"), "4 of 5 online", 15'000);
    }

    void sidebarPicksWhatIsShown()
    {
        Venue app;
        const QWidget *hall = app.panel("hall");
        clickRow(find<QTreeWidget>(front()), "Power");
        QVERIFY(!hall->isVisible());
        clickRow(find<QTreeWidget>(front()), "Whole rack");
        QVERIFY(hall->isVisible());
    }

    void missingPortIsALineOnThePanelUntilItReturns()
    {
        SKIP_ON_WINDOWS("a pseudo-terminal");
        OpenWindow app;
        const QString port = app.files.path("ttyLate");
        app.open(R"({"port": ")" + port.toUtf8()
                 + R"(", "devices": [{"id": "a", "model": "BC-2081S"}]})");
        VERIFY_HAS(shown(app.panel("a"), "trouble"), "does not exist. Plug the adapter in");
        app.clickCell("a", 4, 1);

        const Cable cable("BC-2081S", {1}, port);
        QTRY_COMPARE(app.cellState("a", 1, 1), "routed");
        QCOMPARE(shown(app.panel("a"), "trouble"), "");
        QCOMPARE(cable.switchings(), 0);
    }

    void unreadableRackIsLeftAlone()
    {
        OpenWindow app;
        app.window->session().open(app.files.write("rack.json", "{\n  \"format\": oops"));
        VERIFY_HAS(shown(front(), "welcome"), "line 2");
        QVERIFY(!button(front(), "Add Device")->isEnabled());
        QCOMPARE(app.files.read("rack.json"), "{\n  \"format\": oops");

        app.files.write("rack.json", rackText(""));
        click("Try Again");
        AWAIT_HAS(shown(front(), {}), "This rack is empty");
    }

    void anEmptiedRackIsOfferedItsEarlierVersions()
    {
        OpenWindow app;
        const QByteArray good =
            rackText(R"({"port": "sim", "devices": [{"id": "a", "model": "K8090"}]})");
        const QString path = app.files.write("rack.json", good);
        QCOMPARE(rackctl("--rack rack.json status", app.files.path()).status, 0);
        app.files.write("rack.json", rackText(""));
        app.window->session().open(path);
        click("Earlier Versions");
        AWAIT_HAS(rows(find<QAbstractItemView>(dialog("Earlier Versions"))).join('|'),
                  "As it was found");
        click("Restore");
        QTRY_COMPARE(shown(app.window.get(), "summary"), "1 of 1 online");
        QCOMPARE(app.files.read("rack.json"), good);
    }

    void aBrokenRackOpensAsItsLastGoodVersion()
    {
        OpenWindow app;
        const QString path = app.files.write(
            "rack.json",
            rackText(R"({"port": "sim", "devices": [{"id": "a", "model": "K8090"}]})"));
        QCOMPARE(rackctl("--rack rack.json status", app.files.path()).status, 0);
        app.files.write("rack.json", {});
        app.window->session().open(path);
        QTRY_COMPARE(shown(app.window.get(), "summary"), "1 of 1 online");
        AWAIT_HAS(app.notice(), "last good version");
        QCOMPARE(app.files.read("rack.json"), "");
    }

    void rackBrokenOutsideIsNotOverwritten()
    {
        Venue app;
        app.files.write("rack.json", "half an edit");
        AWAIT_HAS(app.notice(), "last good version");
        app.clickRelay(1, "more");
        pick({"Lock"});
        AWAIT_HAS(app.notice(), "left alone");
        QCOMPARE(app.files.read("rack.json"), "half an edit");

        click(find(front(), "nextNotice"));
        click("Restore the Rack Shown");
        VERIFY_HAS(app.files.read("rack.json"), "Projector");
        QVERIFY(std::ranges::any_of(app.files.list(), [&app](const QString &name) {
            return app.files.read(name) == "half an edit";
        }));
    }

    void newOpenAndRecent()
    {
        const Venue app;
        const Scratch other;
        other.write("copy.json", rackText(""));
        pick({"File", "New Rack"});
        pickFile("New Rack", other.path("new.json"));
        AWAIT_HAS(shown(front(), {}), "This rack is empty");
        pick({"File", "Open Rack"});
        pickFile("Open Rack", other.path("copy.json"));
        QTRY_COMPARE(app.seat().path().file, other.path("copy.json"));
        pick({"File", "Open Recent", app.files.path("rack.json")});
        QTRY_COMPARE(app.seat().path().file, app.files.path("rack.json"));
        app.settle();
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

    void layoutComesBackNextTime()
    {
        OpenWindow app;
        app.open("");
        click("Activity");
        app.window->close();
        app.window = std::make_unique<ui::MainWindow>(OpenWindow::openSeat);
        app.window->show();
        QVERIFY(app.window->findChild<QWidget *>("activity")->isVisible());
        QVERIFY(!app.window->findChild<QWidget *>("traffic")->isVisible());
    }

    void rackctlAndASecondWindowAreServed()
    {
        Venue app;
        const QString path = app.files.path("rack.json");
        VERIFY_HAS(runProgram("rackctl", {"--rack", path, "route", "camera", "3"}), "exit 0");
        QTRY_COMPARE(app.cellState("hall", 5, 3), "routed");

        const Program second({path}, {}, PROGRAMS_DIR "/rackpanel");
        AWAIT_HAS(app.seat().activity().back().text, "A window has attached");
    }

    void closingFinishesWhatIsInFlightAndNothingElse()
    {
        Venue app;
        app.clickRelay(1, "on");
        app.clickCell("hall", 4, ui::CrosspointModel::allOutputs);
        app.window->close();
        QTRY_VERIFY(!app.window->isVisible());
        app.window.reset();
        QCOMPARE(app.hall.switcher().route(7), 4);
        QVERIFY(app.power.card().relaysOn() == ChannelSet{1});
    }

    void closingSavesALabelBeingTyped()
    {
        Venue app;
        point(&app.relay(2), {30, 12}, Mouse::DoubleClick);
        type("Screen");
        press(Qt::CTRL | Qt::Key_Q);
        VERIFY_HAS(app.files.read("rack.json"), "Screen");
    }

    void closingReportsWhatFailed()
    {
        Venue app;
        app.hall.switcher().setPlugged(false);
        app.clickCell("hall", 4, 1);
        app.window->close();
        VERIFY_HAS(shown(dialog("Not Everything Was Confirmed"), {}),
                   "output 1 (Projector) failed");
        click("Close Anyway");
        QTRY_VERIFY(!app.window->isVisible());
    }

    void withNoDisplayItSaysSo()
    {
        SKIP_ON_WINDOWS("a system that can lack a display");
        QProcess program;
        program.setProcessEnvironment([] {
            QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
            for (const char *name : {"QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"})
                environment.remove(name);
            return environment;
        }());
        program.start(PROGRAMS_DIR "/rackpanel", {"--demo"});
        QVERIFY(program.waitForFinished());
        QCOMPARE(program.exitStatus(), QProcess::NormalExit);
        QCOMPARE(program.exitCode(), 1);
        const QString said = program.readAllStandardError();
        VERIFY_HAS(said, "There is no display");
        VERIFY_HAS(said, "use rackctl");
        QCOMPARE(said.count('\n'), 2);
    }

    void aboutAgreesWithBothPrograms()
    {
        const OpenWindow app;
        pick({"Help", "About Rackpanel"});
        const QString version = shown(dialog("About"), "version").section(' ', 1);
        QCOMPARE(runProgram("rackpanel", {"--version"}), "rackpanel " + version + "\nexit 0");
        QCOMPARE(runProgram("rackctl", {"--version"}), "rackctl " + version + "\nexit 0");
    }

    void theFootSaysEachThingOnce()
    {
        Venue app;
        QCOMPARE(shown(front(), "sequence") + shown(front(), "nextRun") + shown(front(), "result"),
                 "");
        press(Qt::CTRL | Qt::Key_1);
        QTRY_COMPARE(shown(front(), "result"), R"(Recall "Show": 3 of 3 confirmed)");
        QVERIFY(QTime::fromString(shown(front(), "resultDetail"), "HH:mm:ss").isValid());
        app.seat().submit({.changes = {{"power", 2, StartTimer{1s}}}});
        AWAIT_HAS(shown(front(), "resultDetail"), " · timer");
        app.power.removePort();
        QTRY_COMPARE(shown(front(), "result"), "");
    }

    void aRacksNameTakesThePlaceOfItsPath()
    {
        const Venue app;
        VERIFY_HAS(app.window->windowTitle(), "rack.json");
        pick({"Rack", "Name the Rack"});
        dialog("Name the Rack");
        type("Main <b>hall</b>");
        click("Save");
        QTRY_COMPARE(app.window->windowTitle(), "Main <b>hall</b>");
        VERIFY_HAS(app.files.read("rack.json"), R"("name": "Main <b>hall</b>")");
        VERIFY_HAS(app.files.read("rack.json"), R"("version": 4)");
    }

    void namesDoNotRepeatThemselves()
    {
        Cable cable("VS-808");
        OpenWindow app;
        app.open(cable.link(
            R"({"id": "a", "name": "VS-808 no. 1", "model": "VS-808"}, {"id": "b", "name": "Bar", "model": "VS-606", "machine": 2})"));
        QCOMPARE(shown(app.panel("a"), "model"), "");
        cable.add("VS-606", 2);
        QTRY_COMPARE(shown(app.panel("b"), "model"), "VS-606, machine 2");
    }

    void adviceIsRetiredWhenTheDeviceIsBack()
    {
        SKIP_ON_WINDOWS("a pseudo-terminal");
        OpenWindow app;
        const QString port = app.files.path("ttyLate");
        app.open(QByteArray(R"({"port": "@", "devices": [{"id": "a", "model": "BC-2081S"}]})")
                     .replace('@', port.toUtf8()));
        app.clickCell("a", 4, 1);
        AWAIT_HAS(app.notice(), "Plug the adapter in");
        const QString time = shown(app.window.get(), "noticeTime");
        QVERIFY(QTime::fromString(time, "HH:mm:ss").isValid());
        const Cable cable("BC-2081S", {1}, port);
        AWAIT_HAS(app.notice(), "output 1 failed. The device is back since");
        QVERIFY(!app.notice().contains("Plug"));
        QCOMPARE(shown(app.window.get(), "noticeTime"), time);
    }

    void screenReadersGetNoMarkup()
    {
        Venue app;
        for (QWidget *widget : app.window->findChildren<QWidget *>()) {
            if (const QAccessibleInterface *face = QAccessible::queryAccessibleInterface(widget))
                QVERIFY2(!face->text(QAccessible::Description).contains('<'),
                         qPrintable(widget->accessibleName()));
        }
    }
};

RACKPANEL_SUITE(WindowTest)
#include "window_test.moc"
