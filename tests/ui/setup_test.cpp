#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"
#include "ui/monitor/log_view.h"
#include "ui/setup/dip_switches.h"

#include <QAbstractButton>
#include <QAbstractItemModelTester>
#include <QClipboard>
#include <QComboBox>
#include <QCompleter>
#include <QGuiApplication>
#include <QLineEdit>
#include <QListWidget>
#include <QTabWidget>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class SetupTest : public QObject
{
    Q_OBJECT

    static QWidget *startAdding(const QString &port)
    {
        click("Add Device");
        QWidget *form = dialog("Add Device");
        type(find(form, "port"), port);
        return form;
    }

    static void openDeviceMenu(const OpenWindow &app, const QString &id, const QString &item)
    {
        click(find(app.panel(id), "deviceMenu"));
        pick({item});
    }

private slots:
    void addRouteEditAndRemove()
    {
        Cable cable("VS-606", {2, 3});
        OpenWindow app;
        app.open("");
        click("Add a Device");
        QWidget *form = dialog("Add Device");
        type(cable.port());
        choose(find<QComboBox>(form, "model"), "VS-606");
        type(find(form, "machine"), "2");
        type(find(form, "name"), "Foyer");
        click("Add");
        app.settle();
        app.clickCell("foyer", 4, 1);
        QTRY_COMPARE(cable.switcher(2).route(1), 4);
        VERIFY_HAS(app.files.read("rack.json"), cable.port());

        openDeviceMenu(app, "foyer", "Edit Device");
        type(find(dialog("Edit Foyer"), "machine"), "3");
        click("Save");
        app.settle();
        QCOMPARE(app.cellState("foyer", 1, 1), "routed");

        openDeviceMenu(app, "foyer", "Remove Device");
        dialog("Remove Device");
        click("Remove");
        VERIFY_HAS(shown(front(), {}), "This rack is empty");
        QCOMPARE(cable.switchings(), 1);
    }

    void dialogsKeepAnEditMadeOutsideMeanwhile()
    {
        Venue app;
        const auto editOutside = [&app](const QByteArray &from, const QByteArray &to) {
            QVERIFY(app.files.read("rack.json").contains(from));
            app.files.write("rack.json", app.files.read("rack.json").replace(from, to));
        };
        const RackConfig &config = app.seat().config();

        openDeviceMenu(app, "power", "Card Settings");
        choose(find<QComboBox>(front(), "action1"), "Show");
        editOutside(R"("id": "power")", R"("actions": {"3": {"recall": "A"}}, "id": "power")");
        click("Apply");
        click("Close");
        QCOMPARE(config.device("power")->actions.values(), QStringList({"Show", "A"}));

        openDeviceMenu(app, "hall", "Link Health and Timing");
        type(find(dialog("Link"), "gap_ms"), "7");
        editOutside(R"("poll_ms": 0)", R"("poll_ms": 9000)");
        click("Save");
        QCOMPARE(config.links[0].settings.gap.count(), 7);
        QCOMPARE(config.links[0].settings.poll.count(), 9000);

        pick({"Rack", "Videohub Server"});
        type(find(dialog("Videohub"), "listen"), "127.0.0.1:0");
        editOutside(R"("links")",
                    R"("videohub": {"enabled": false, "allow": ["10.0.0.1"]}, "links")");
        click("Apply");
        click("Close");
        QCOMPARE(config.videohub.listen, "127.0.0.1:0");
        QCOMPARE(config.videohub.allow, {"10.0.0.1"});

        openDeviceMenu(app, "hall", "Edit Device");
        choose(find<QComboBox>(dialog("Edit Hall"), "model"), "VS-606");
        editOutside(R"("Hall")", R"("Aula")");
        click("Save");
        dialog("Something Will Stop");
        click("Save Anyway");
        QCOMPARE(config.device("hall")->name, "Aula");
        QCOMPARE(config.device("hall")->model->name, "VS-606");
    }

    void typingNarrowsTheModels()
    {
        OpenWindow app;
        app.open("");
        QWidget *form = startAdding("sim");
        auto *models = find<QComboBox>(form, "model");
        type(models->lineEdit(), "1202");
        QCOMPARE(models->completer()->completionCount(), 1);
        QVERIFY(!button(form, "Add")->isEnabled());
        QTest::keyClick(models->completer()->popup(), Qt::Key_Down);
        QTest::keyClick(models->completer()->popup(), Qt::Key_Return);
        click("Add");
        app.settle();
        QCOMPARE(app.seat().config().devices().value(0)->model->name, "VS-1202N");
    }

    void clashesAreExplained()
    {
        Venue app;
        QWidget *form = startAdding(app.hall.port());
        VERIFY_HAS(shown(form, "error"), "machine 1");
        QVERIFY(!button(form, "Add")->isEnabled());
        type(find(form, "machine"), "2");
        QCOMPARE(shown(form, "error"), "");
        choose(find<QComboBox>(form, "model"), "VS-1202N");
        VERIFY_HAS(shown(form, "error"), "protocol");
    }

    void dipSwitchesFollowModelAndMachine()
    {
        OpenWindow app;
        app.open("");
        QWidget *form = startAdding("sim");
        const auto *picture = find<ui::DipSwitches>(form);
        type(find(form, "machine"), "2");
        QCOMPARE(picture->accessibleDescription(),
                 "1 off, 2 on, 3 on, 4 on, 5 on, 6 on, 7 off, 8 off");
        choose(find<QComboBox>(form, "model"), "BC-2081S");
        QVERIFY(!picture->isVisible());
        VERIFY_HAS(shown(form, {}), "reply switch");
    }

    void detectAddsAWholeChain_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QList<int>>("machines");
        QTest::newRow("BC-2081S that ignores bit 3") << "BC-2081S" << QList{1, 16};
        QTest::newRow("VS-606") << "VS-606" << QList{1, 3};
    }

    void detectAddsAWholeChain()
    {
        QFETCH(QString, model);
        QFETCH(QList<int>, machines);
        Cable cable(model, machines);
        OpenWindow app;
        app.open("");
        startAdding(cable.port());
        click("Detect");
        button(dialog("Detect on"), "Machine 1");
        QCOMPARE(shown(front(), {}).contains("Check the front panel"), model == "VS-606");
        click("Add");
        app.settle();

        QList<int> added;
        for (const DeviceConfig *device : app.seat().config().devices()) {
            QCOMPARE(device->model->name, model);
            QTRY_VERIFY(app.seat().device(device->id).isOnline());
            added << device->machine;
        }
        QCOMPARE(added, machines);
        QCOMPARE(cable.switchings(), 0);
    }

    void detectAddsBothLevelsAtTheSpeedFound()
    {
        Cable cable("VP-88K,protocol=2000");
        OpenWindow app;
        app.open("");
        type(find(startAdding(cable.port()), "name"), "Stage");
        click("Detect");
        button(dialog("Detect on"), "Machine 1, audio");
        click("Add");
        app.settle();
        const QList<const DeviceConfig *> devices = app.seat().config().devices();
        QCOMPARE(devices.size(), 2);
        QCOMPARE(devices[1]->modelText(), "VP-88K, Protocol 2000, audio, machine 1");
        QCOMPARE(devices[1]->follows, devices[0]->id);
        QCOMPARE(textsOf(devices, &DeviceConfig::title), QStringList({"Stage", "Stage audio"}));
        QTRY_VERIFY(app.seat().device(devices[1]->id).isRead);
        QCOMPARE(cable.switchings(), 0);
    }

    void anyProtocol3000UnitIsAddedByItsKeys()
    {
        SKIP_ON_WINDOWS("a pseudo-terminal");
        Cable cable("VS-211UHD");
        OpenWindow app;
        app.open("");
        QWidget *form = startAdding(cable.port());
        choose(find<QComboBox>(form, "model"), "Protocol 3000");
        QVERIFY(!button(form, "Add")->isEnabled());
        type(find(form, "size"), "2 x 100");
        AWAIT_HAS(shown(form, "sizeReading"), "the largest is 64x64");
        type(find(form, "size"), "2 x 1");
        choose(find<QComboBox>(form, "baud"), "9600");
        type(find(form, "name"), "Desk");
        click("Add");
        app.settle();
        VERIFY_HAS(app.files.read("rack.json"), R"("size": "2x1")");
        app.clickCell("desk", 2, 1);
        QTRY_COMPARE(cable.routes(), "2");

        openDeviceMenu(app, "desk", "Edit Device");
        choose(find<QComboBox>(dialog("Edit Desk"), "dialect"), "route");
        click("Save");
        QTRY_COMPARE(app.seat().config().device("desk")->modelText(), "Protocol 3000, 2x1, route");
        QCOMPARE(app.seat().config().links.first().baud, 9600);
    }

    void cancelledDetectGivesThePortBack()
    {
        Venue app;
        startAdding(app.hall.port());
        click("Detect");
        AWAIT_HAS(shown(dialog("Detect on"), "status"), "nothing is switched");
        QTRY_VERIFY(!app.hall.heard().isEmpty());
        click("Cancel");
        dialog("Add Device");
        click("Cancel");
        QTRY_COMPARE(app.cellState("hall", 1, 1), "routed");
        QCOMPARE(app.hall.switchings(), 0);
    }

    void pluggedInCardIsOfferedButNotOpened()
    {
        Cable cable("K8090");
        QList<PortInfo> ports;
        std::function<void()> tellOfChange;
        OpenWindow app(
            {[&ports] { return ports; },
             [&tellOfChange](QObject *, const auto &handler) { tellOfChange = handler; }});
        app.open("");
        ports.append({.port = cable.port(), .node = cable.port(), .isK8090 = true});
        tellOfChange();
        AWAIT_HAS(app.notice(), "A K8090 relay card is plugged in");
        QCOMPARE(cable.heard(), "");

        click("Add It");
        dialog("Add Device");
        click("Add");
        QTRY_COMPARE(app.relay(1, "k8090").stateText(), "off");
    }

    void trafficMonitorFiltersPausesCopiesAndSaves()
    {
        Venue app;
        pick({"View", "Traffic"});
        QWidget *dock = find(front(), "traffic");
        const auto *log = find<ui::LogView>(dock);
        const QAbstractItemModelTester tester(log->model());
        app.clickCell("hall", 8, 5);
        app.clickRelay(1, "on");
        AWAIT_HAS(log->text(false), "received  40 85 88  machine 1: input 8 to output 5");
        AWAIT_HAS(log->text(false), "sent  04 11 01 00 00 EA 0F");

        choose(find<QComboBox>(dock), app.hall.port());
        VERIFY_HAS(log->text(false), "00 85 88");
        QVERIFY(!log->text(false).contains("04 11"));
        click("Pause");
        app.clickCell("hall", 7, 5);
        app.settle();
        click("Pause");
        app.hall.switcher().setPlugged(false);
        app.clickCell("hall", 6, 5);
        AWAIT_HAS(log->text(false), "retry  00 85 86");
        VERIFY_HAS(log->text(false), "time-out");
        QVERIFY(!log->text(false).contains("85 87"));

        click("Copy");
        VERIFY_HAS(QGuiApplication::clipboard()->text(), "00 85 88");
        click("Save");
        pickFile("Save Traffic", app.files.path("traffic.txt"));
        AWAIT_HAS(QString(app.files.read("traffic.txt")), "00 85 88");
    }

    void theCheckFindsAKeyAndAppliesIt()
    {
        const Cable cable("VP-440H2");
        cable.switcher().press(3, 1);
        OpenWindow app;
        app.open(cable.link(
            R"({"id": "s", "model": "Protocol 3000", "size": "5x1", "dialect": "route"})"));

        openDeviceMenu(app, "s", "Check This Unit");
        QWidget *check = dialog("Check This Unit");
        for (const auto &[question, answer] :
             {std::pair("Go ahead?", "yes"), {"Which socket", "3"}}) {
            AWAIT_HAS(shown(check, "question"), question);
            choose(find<QComboBox>(check, "answer"), answer);
            click("Next");
        }
        AWAIT_HAS(shown(check, "question"), "first_input");
        click("Apply");
        QTRY_COMPARE(app.seat().device("s").reading(1).confirmed, 3);
        VERIFY_HAS(app.files.read("rack.json"), R"("first_input": 0)");
        QCOMPARE(cable.switchings(), 0);
    }

    void linkShowsHealthAndTakesNewTiming()
    {
        Venue app;
        openDeviceMenu(app, "hall", "Link Health and Timing");
        QWidget *link = dialog("Link");
        AWAIT_HAS(shown(link, "Round trip"), " ms");
        QCOMPARE(shown(link, "Frames sent").toInt() - shown(link, "Retries").toInt(), 10);
        VERIFY_HAS(rows(find<QTreeWidget>(link)).value(0), "Online | 88 (hex)");
        type(find(link, "poll_ms"), "150");
        click("Save");
        VERIFY_HAS(app.files.read("rack.json"), R"("poll_ms": 150)");

        pick({"View", "Traffic"});
        const auto *log = find<ui::LogView>(find(front(), "traffic"));
        app.hall.switcher().press(6, 2);
        QTRY_COMPARE(app.cellState("hall", 6, 2), "routed");
        AWAIT_HAS(log->text(false), "status of output");
        click("Hide polling");
        QVERIFY(!log->text(false).contains("status of output"));
    }
};

RACKPANEL_SUITE(SetupTest)
#include "setup_test.moc"
