#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"
#include "ui/grid/grid_headers.h"
#include "ui/monitor/log_view.h"
#include "ui/widgets/misclick_guard.h"

#include <QAbstractButton>
#include <QApplication>
#include <QLineEdit>
#include <QMenuBar>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class ControllerTest : public QObject
{
    Q_OBJECT

    static void clickPadlock(const Venue &app, int output)
    {
        auto *header = find<ui::OutputHeader>(app.panel("hall"));
        point(header->viewport(), header->padlockRect(output - 1).center());
    }

    static void undoAndAnswer(const QString &answer)
    {
        click("Undo");
        VERIFY_HAS(shown(dialog("Switch Relays?"), {}), "relay 1 (Amplifier)");
        click(answer);
    }

private slots:
    void takeSendsWhatWasStaged()
    {
        Venue app;
        click("Take Mode");
        app.clickCell("hall", 7, 1);
        app.clickCell("hall", 3, 1);
        app.clickCell("hall", 4, 2);
        app.clickCell("hall", 4, 2);
        app.clickRelay(2, "on");
        QCOMPARE(app.cellState("hall", 1, 1), "routed");
        QCOMPARE(app.cellState("hall", 3, 1), "not routed, staged");
        QCOMPARE(app.relay(2).noteText(), "staged: on");
        QVERIFY(!app.isBusy());

        click("Take 2");
        app.settle();
        QCOMPARE(app.hall.heard(), "00 81 83");
        QCOMPARE(app.power.heard(), "04 11 02 00 00 E9 0F");
        QCOMPARE(app.cellState("hall", 3, 1), "routed");
    }

    void escapeCancelsAndEnterTakesAPreset()
    {
        Venue app;
        press(Qt::CTRL | Qt::Key_T);
        app.clickCell("hall", 3, 4);
        press(Qt::Key_Escape);
        QCOMPARE(app.cellState("hall", 3, 4), "not routed");

        press(Qt::CTRL | Qt::Key_1);
        QCOMPARE(app.cellState("hall", 5, 2), "not routed, staged");
        press(Qt::Key_Return);
        app.settle();
        QCOMPARE(app.hall.heard(), "00 81 85 00 82 85");
    }

    void enterInAFieldDoesNotTake()
    {
        Venue app;
        click("Take Mode");
        app.clickCell("hall", 3, 1);
        press(Qt::Key_F2);
        type("Screen");
        press(Qt::Key_Return);
        press(Qt::CTRL | Qt::Key_F);
        press(Qt::Key_Return);
        press(Qt::Key_Escape);
        QCOMPARE(app.cellState("hall", 3, 1), "not routed, staged");
        QCOMPARE(app.seat().config().device("hall")->label(LabelKind::Output, 1), "Screen");
    }

    void undoAndRedoARecallAsOneStep()
    {
        Venue app;
        QVERIFY(!button(front(), "Undo")->isEnabled());
        press(Qt::CTRL | Qt::Key_1);
        app.settle();
        press(Qt::CTRL | Qt::Key_Z);
        dialog("Switch Relays?");
        click("Switch Them");
        QTRY_COMPARE(app.relay(1).stateText(), "off");
        app.settle();
        QCOMPARE(app.cellState("hall", 1, 1), "routed");
        QCOMPARE(app.cellState("hall", 2, 2), "routed");

        app.clickCell("hall", 6, 3);
        app.settle();
        click("Undo");
        QTRY_COMPARE(app.cellState("hall", 3, 3), "routed");
        click("Redo");
        QTRY_COMPARE(app.cellState("hall", 6, 3), "routed");
    }

    void undoLeavesWhatSomeoneElseMoved()
    {
        Venue app;
        press(Qt::CTRL | Qt::Key_1);
        app.settle();
        app.hall.switcher().press(7, 2);
        click("Undo");
        dialog("Switch Relays?");
        click("Switch Them");
        QTRY_COMPARE(app.cellState("hall", 1, 1), "routed");
        app.settle();
        QCOMPARE(app.hall.switcher().route(2), 7);
        AWAIT_HAS(app.notice(), "output 2 was left alone");
    }

    void undoAsksBeforeSwitchingOn_data()
    {
        QTest::addColumn<QString>("answer");
        QTest::addColumn<QString>("relay");
        QTest::newRow("yes") << "Switch Them"
                             << "ON";
        QTest::newRow("no") << "Leave Them"
                            << "off";
    }

    void undoAsksBeforeSwitchingOn()
    {
        QFETCH(QString, answer);
        QFETCH(QString, relay);
        Venue app;
        app.clickRelay(1, "on");
        app.settle();
        click("Take Mode");
        app.clickRelay(1, "off");
        app.clickCell("hall", 3, 1);
        click("Take 2");
        app.settle();

        undoAndAnswer(answer);
        QTRY_COMPARE(app.cellState("hall", 1, 1), "routed");
        app.settle();
        QCOMPARE(app.relay(1).stateText(), relay);
    }

    void lockRefusesAClickAndAllSkipsIt()
    {
        Venue app;
        clickPadlock(app, 2);
        AWAIT_HAS(app.notice(), "cannot stop the device's own buttons");
        AWAIT_HAS(app.files.read("rack.json").replace(' ', ""), R"("locked":[2,8])");
        app.clickCell("hall", 4, 2);
        AWAIT_HAS(app.notice(), "Locked");

        app.clickCell("hall", 4, ui::CrosspointModel::allOutputs);
        app.settle();
        AWAIT_HAS(app.notice(), "skipped output 2, output 8");
        QCOMPARE(app.hall.switcher().route(2), 2);
        QCOMPARE(app.hall.switcher().route(7), 4);

        clickPadlock(app, 2);
        QCOMPARE(app.notice(), "");
        QTRY_COMPARE(app.cellState("hall", 4, 2), "not routed");
        app.clickCell("hall", 4, 2);
        QTRY_COMPARE(app.cellState("hall", 4, 2), "routed");
    }

    void operatorModeSwitchesButCannotEdit()
    {
        Venue app;
        const QByteArray rack = app.files.read("rack.json");
        pick({"View", "Operator Mode"});
        press(Qt::Key_F11);
        QTRY_VERIFY(app.window->isFullScreen());
        QCOMPARE_LE(app.window->minimumSizeHint().width(), 800);
        press(Qt::Key_F11);
        find(app.window.get(), "presets");
        for (const QString name : {"deviceMenu", "cardSettings", "savePreset"})
            QVERIFY2(!app.window->findChild<QWidget *>(name)->isVisible(), qPrintable(name));

        clickPadlock(app, 8);
        app.clickCell("hall", 3, 1);
        for (const QKeyCombination keys : {QKeyCombination(Qt::Key_F2), Qt::CTRL | Qt::Key_L,
                                           Qt::CTRL | Qt::Key_D, Qt::CTRL | Qt::Key_N})
            press(keys);
        clickRow(app.presets(), "Show");
        press(Qt::Key_F2);
        press(Qt::Key_Delete);
        QTRY_COMPARE(app.cellState("hall", 3, 1), "routed");
        QVERIFY(!isDialogOpen());
        QVERIFY(!app.window->findChild<QWidget *>("labelEditor"));
        QCOMPARE(app.files.read("rack.json"), rack);
        QCOMPARE(app.files.list("presets"), {"show.json"});
    }

    void tapRoutes()
    {
        Venue app;
        app.window->setOperatorMode(true);
        QWidget *cells = app.grid("hall").viewport();
        QTRY_VERIFY(!ui::MisclickGuard::areClicksSuspended(cells));
        const QPoint place = cells->mapTo(
            app.window.get(), app.grid("hall").visualRect(app.cell("hall", 3, 1)).center());
        const std::unique_ptr<QPointingDevice> screen(QTest::createTouchDevice());
        QTest::touchEvent(app.window->windowHandle(), screen.get()).press(0, place);
        QTest::touchEvent(app.window->windowHandle(), screen.get()).release(0, place);
        QTRY_COMPARE(app.cellState("hall", 3, 1), "routed");
        QCOMPARE(app.hall.heard(), "00 81 83");
    }

    void keyboardAloneRoutesLocksAndSwitches()
    {
        Venue app;
        press(Qt::Key_F6);
        QCOMPARE(QApplication::focusWidget(), &app.grid("hall"));
        QVERIFY(app.grid("hall").showsFocus());
        for (const Qt::Key key : {Qt::Key_Down, Qt::Key_Right, Qt::Key_Right, Qt::Key_Space})
            press(key);
        QTRY_COMPARE(app.cellState("hall", 3, 2), "routed");
        press(Qt::CTRL | Qt::Key_L);
        QTRY_COMPARE(app.cellState("hall", 3, 2), "routed, locked");

        press(Qt::Key_F6);
        QCOMPARE(QApplication::focusWidget(), find(&app.relay(1), "more"));
        press(Qt::Key_3);
        press(Qt::SHIFT | Qt::Key_Backtab);
        press(Qt::SHIFT | Qt::Key_Backtab);
        press(Qt::Key_Space);
        QTRY_COMPARE(app.relay(3).stateText(), "ON");
        press(Qt::Key_F6);
        QCOMPARE(QApplication::focusWidget(), app.presets());
    }

    void filterFindsDevicesLabelsAndPresets()
    {
        Venue app;
        const QWidget *hall = app.panel("hall");
        const QWidget *power = app.panel("power");
        press(Qt::CTRL | Qt::Key_F);
        type("ampli");
        QVERIFY(power->isVisible() && !hall->isVisible());
        QCOMPARE(rows(app.presets()), {"Show"});
        type("sho");
        QCOMPARE(rows(app.presets()), {"Show"});
        press(Qt::Key_Escape);
        QVERIFY(power->isVisible() && hall->isVisible());
    }
};

RACKPANEL_SUITE(ControllerTest)
#include "controller_test.moc"
